import java.util.*;
import java.util.stream.*;

/** Slight code settles each cell before the costly code would run. */
public class GateMissesCheapSettle {
    static boolean deep(int x) {
        int r = x;
        // casper: skip
        for (int i = 0; i < 1_000_000; i++) r = r * 31 + i;
        return r == 12345;
    }
    static void flag(int[] xs, boolean[] bad) {
        for (int x : xs) {
            int k = x / 50;
            if (x % 50 == 0) bad[k] = true;
            else if (!bad[k] && deep(x)) bad[k] = true;
        }
    }
    public static void main(String[] a) {
        boolean[] bad = new boolean[4000];
        flag(IntStream.range(0, 200_000).toArray(), bad);
        System.out.println(Arrays.hashCode(bad));
    }
}
