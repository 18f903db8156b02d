// The loop's own bound stands behind a test that keeps it from running for ever.
import java.util.*;
import java.util.stream.*;

public class GuardedOuterBound {
    static int steps(long n) { int s = 0; 
    // casper: skip
    while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; s++; } return s; }
    static long run(long seed) { long total = 0;
      for (int j = 0; seed > 0 && j < steps(seed); j++) total += j;
      return total; }
    public static void main(String[] args) throws Exception { System.out.println(run(27)); System.out.println(run(0)); }
}
