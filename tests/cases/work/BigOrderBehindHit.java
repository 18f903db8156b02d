import java.util.*;

// Each search ends at the first order. A later order is huge, and waiting for its slice is paid again by every search.
public class BigOrderBehindHit {
    static long score(long units, int seed) { long h = seed; for (long i = 0; i < units; i++) h = h * 6364136223846793005L + i; return h; }
    static int firstBad(long[] units, int seed) {
        for (int i = 0; i < units.length; i++) { if (score(units[i], seed) != 1) return i; }
        return -1;
    }
    static long total(long[] units, int seed) {
        long sum = 0;
        for (long u : units) { if (u < 5_000_000) throw new IllegalArgumentException("small: " + score(u, seed)); sum += score(u, seed); }
        return sum;
    }
    public static void main(String[] a) {
        long[] units = new long[64];
        Arrays.fill(units, 50_000_000_000L);
        units[0] = 4_000_000;
        int hits = 0, fails = 0;
        for (int seed = 0; seed < 80; seed++) {
            hits += firstBad(units, seed);
            try { total(units, seed); } catch (IllegalArgumentException e) { fails++; }
            if (seed % 40 == 0) System.out.println("seed " + seed);
        }
        System.out.println(hits + " " + fails);
    }
}
