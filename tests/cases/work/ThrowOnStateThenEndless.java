// A throw on the running state comes before an element whose code never ends.
import java.util.*;
import java.util.stream.*;

public class ThrowOnStateThenEndless {
    static int steps(long n) { int s = 0; 
    // casper: skip
    while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; s++; } return s; }
    static int run(long[] seeds) { int total = 0;
      for (long seed : seeds) { total += steps(seed); if (total > 200) throw new IllegalStateException("over budget"); }
      return total; }
    public static void main(String[] args) throws Exception { try { System.out.println(run(new long[] {27, 97, 7, 0, 0, 0})); } catch (IllegalStateException e) { System.out.println(e); } }
}
