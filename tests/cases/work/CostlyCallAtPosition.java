// A costly call at a running position is made whenever the position moves.
import java.util.*;
import java.util.stream.*;

public class CostlyCallAtPosition {
    static long score(int[] xs, int at) { long s = xs[at]; 
    // casper: skip
    for (int k = 0; k < 20_000_000; k++) s = s * 31 + (s >>> 7) + k; return s; }
    static long run(int[] xs) { int last = 0; long total = 0;
      for (int i = 0; i < xs.length; i++) { if (xs[i] >= 0) last = i; else total += score(xs, last); }
      return total; }
    public static void main(String[] args) throws Exception { System.out.println(run(IntStream.range(0, 20_000).map(i -> i % 10_000 == 9_999 ? -1 : i).toArray())); }
}
