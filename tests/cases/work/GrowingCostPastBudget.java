// An exit on the state, where each element costs twice the one before.
import java.util.*;
import java.util.stream.*;

public class GrowingCostPastBudget {
    static long subsets(int n) { long c = 0; 
    // casper: skip
    for (long m = 0; m < (1L << n); m++) { if (Long.bitCount(m * 31) % 3 == 0) c++; } return c; }
    static long run() { long total = 0;
      for (int n = 14; n < 60; n++) { total += subsets(n); if (total > 100_000) break; }
      return total; }
    public static void main(String[] args) throws Exception { System.out.println(run()); }
}
