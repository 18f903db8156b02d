// A step that does not end is evaluated although the loop has no round.
import java.util.*;
import java.util.stream.*;

public class StrideNeverEvaluated {
    static int steps(long n) { int s = 1; 
    // casper: skip
    while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; s++; } return s; }
    static long run(int n) { long total = 0;
      for (int i = 0; i < n; i += steps(n)) total += i;
      return total; }
    public static void main(String[] args) throws Exception { System.out.println(run(5000)); System.out.println(run(0)); }
}
