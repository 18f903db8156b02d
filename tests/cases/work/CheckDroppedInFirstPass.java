// A scan's first pass leaves out the check that keeps an argument small.
import java.util.*;
import java.util.stream.*;

public class CheckDroppedInFirstPass {
    static long subsets(int n) { long c = 0; 
    // casper: skip
    for (long m = 0; m < (1L << n); m++) { if (Long.bitCount(m * 31) % 3 == 0) c++; } return c; }
    static List<Long> run(int[] sizes) { List<Long> totals = new ArrayList<>(); long total = 0;
      for (int n : sizes) { if (n > 20) throw new IllegalArgumentException("too large: " + n); total += subsets(n); totals.add(total); }
      return totals; }
    public static void main(String[] args) throws Exception { try { System.out.println(run(new int[] {3, 10, 50, 4})); } catch (IllegalArgumentException e) { System.out.println(e); } }
}
