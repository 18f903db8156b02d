import java.util.*;

/** Costly code that the loop runs only until a cell is settled. The results show a gate that closes wrongly. */
public class SettledCells {
    static int spin(int x) {
        int r = x;
        // casper: skip
        for (int i = 0; i < 3_000_000; i++) r = r * 31 + i;
        return r == 12345 ? 0 : x;
    }

    static long total(int[] zones, Map<Integer, Long> cache) {
        long sum = 0;
        for (int zone : zones) sum += cache.computeIfAbsent(zone, z -> 10L * spin(z)); // @lift
        return sum;
    }

    static Map<String, Integer> firstOfEach(int[] xs) {
        Map<String, Integer> first = new HashMap<>();
        for (int x : xs) { // @lift
            String key = "k" + x % 13;
            Integer known = first.get(key);
            if (known == null) first.put(key, spin(x));
        }
        return first;
    }

    static Map<Integer, Integer> grownLate(int[] xs) {
        Map<Integer, Integer> map = new HashMap<>();
        for (int x : xs) map.computeIfAbsent(x % 13 * 16, k -> spin(k)); // @lift
        return map;
    }

    static int firstIndex(int[] xs, int start) {
        int at = start;
        for (int i = 0; i < xs.length; i++) { // @lift
            if (at < 0 && spin(xs[i]) > 20) at = i;
        }
        return at;
    }

    static String all(int[] xs) {
        boolean small = true;
        long sum = 0;
        for (int x : xs) { // @lift
            small = small && spin(x) < 9;
            sum += x;
        }
        return small + " " + sum;
    }

    static int[] table(int[] xs) {
        int[] memo = new int[5];
        for (int x : xs) { // @lift
            if (memo[x % 5] == 0) memo[x % 5] = 1 + spin(x);
        }
        return memo;
    }

    static String best(int[] xs) {
        int best = -1, label = 0;
        for (int x : xs) { // @lift
            if (x % 7 > best) {
                best = x % 7;
                label = spin(x);
            }
        }
        return best + " " + label;
    }

    static String reopened(int[] xs) {
        String header = null;
        for (int x : xs) { // @keep
            if (header == null) header = "h" + spin(x);
            if (x % 100_000 == 99_998) header = null;
        }
        return header;
    }

    static int pruned(int[] xs) {
        int best = Integer.MAX_VALUE;
        for (int x : xs) { // @keep
            if (x < best) best = Math.min(best, spin(x));
        }
        return best;
    }

    public static void main(String[] args) {
        for (int n : new int[] {0, 1, 13, 14, 200_000}) {
            int[] xs = java.util.stream.IntStream.range(0, n).toArray();
            Map<Integer, Long> cache = new TreeMap<>(Map.of(1, -5L));
            System.out.println(total(Arrays.stream(xs).map(x -> x % 4).toArray(), cache) + " " + cache);
            System.out.println(firstOfEach(xs) + " " + grownLate(xs) + " " + firstIndex(xs, -1) + " " + firstIndex(xs, 3));
            System.out.println(all(xs) + " " + Arrays.toString(table(xs)) + " " + best(xs) + " " + reopened(xs) + " " + pruned(xs));
        }
    }
}
