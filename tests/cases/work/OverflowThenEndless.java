// An index that runs past its array comes before an element whose code never ends.
import java.util.*;
import java.util.stream.*;

public class OverflowThenEndless {
    static int steps(long n) { int s = 0; 
    // casper: skip
    while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; s++; } return s; }
    static void run(long[] seeds, long[] out) { int k = 0;
      for (long seed : seeds) { if (steps(seed) > 10) out[k++] = seed; }
    }
    public static void main(String[] args) throws Exception { long[] out = new long[2]; try { run(new long[] {27, 97, 7, 0, 0, 0}, out); } catch (ArrayIndexOutOfBoundsException e) { System.out.println("full"); } System.out.println(Arrays.toString(out)); }
}
