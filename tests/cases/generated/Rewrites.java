import java.util.*;

/** Loops whose plans the optimiser rewrites before Dafny proves them. */
public class Rewrites {
    static final class Stats {
        long total;
        int count;
        double low = Double.POSITIVE_INFINITY;

        @Override
        public String toString() {
            return total + "/" + count + "/" + low;
        }
    }

    static void sumAndCount(int[] keys, long[] sum, int[] count) {
        for (int i = 0; i < keys.length; i++) { // @lift
            sum[keys[i]] += i;
            count[keys[i]]++;
        }
    }

    static void exactSumBesideCount(int[] keys, int[] values, int[] sum, int[] count) {
        for (int i = 0; i < keys.length; i++) { // @lift
            int key = keys[i];
            sum[key] = Math.addExact(sum[key], values[i]);
            count[key]++;
        }
    }

    static void mapsOfTwoKinds(List<String> words, Map<String, Integer> count, Map<String, Integer> longest) {
        for (String word : words) { // @lift
            String first = word.substring(0, 1);
            count.merge(first, 1, Integer::sum);
            longest.merge(first, word.length(), Math::max);
        }
    }

    static Map<String, Stats> entryAndItsFields(List<String> words) {
        Map<String, Stats> stats = new LinkedHashMap<>();
        for (String word : words) { // @lift
            Stats own = stats.computeIfAbsent(word.substring(0, 1), key -> new Stats());
            own.total += word.length();
            own.count++;
            own.low = Math.min(own.low, word.hashCode());
        }
        return stats;
    }

    static void regroupedBesideExact(int[] keys, double[] values, double[] sum, double[] high) {
        for (int i = 0; i < keys.length; i++) { // @lift
            int key = keys[i];
            sum[key] += key;
            high[key] = Math.max(high[key], values[i]);
        }
    }

    static void fusedInInnerLoop(int[][] rows, long[] sum, int[] count) {
        for (int[] row : rows) { // @lift
            for (int key : row) {
                if (key < 0) break;
                sum[key] += row.length;
                count[key]++;
            }
        }
    }

    static long fusedThenScanned(int[] keys, long[] sum, int[] count) {
        long score = 0;
        for (int key : keys) { // @lift
            sum[key] += key;
            count[key]++;
            score += sum[key] ^ count[key];
        }
        return score;
    }

    static void product(long[][] a, long[][] b, long[][] c, int n) {
        for (int i = 0; i < c.length; i++) { // @lift
            for (int j = 0; j < c[i].length; j++) {
                for (int k = 0; k < n; k++) c[i][j] += a[i][k] * b[k][j];
            }
        }
    }

    static void twoCells(int[][] a, long[] even, long[] all, int n) {
        for (int i = 0; i < a.length; i++) { // @lift
            for (int k = 0; k < n; k++) {
                if (a[i][k] % 2 == 0) even[i] += a[i][k];
                else even[i] = even[i] * 3;
                all[i] = all[i] * 31 + a[i][k];
            }
        }
    }

    static void cellInNestedLoops(int[][] a, long[] hash, int n) {
        for (int i = 0; i < a.length; i++) { // @lift
            for (int j = 0; j < n; j++) {
                hash[i] = hash[i] * 31 + j;
                for (int k = 0; k < j; k++) hash[i] = hash[i] * 7 + a[i][k];
                for (int x : a[j]) hash[i] ^= x;
            }
        }
    }

    static void twoKeys(int[] keys, Map<Integer, Integer> count, Map<Integer, Integer> sum) {
        for (int i = 1; i < keys.length; i++) { // @lift
            int key = keys[i], other = keys[i - 1] + 5;
            count.merge(key, 1, Integer::sum);
            sum.merge(key, i, Integer::sum);
            count.merge(other, 1, Integer::sum);
            sum.merge(other, i, Integer::sum);
        }
    }

    /** Not hoisted, since each store checks the class of its value. */
    static void objectCells(Object[] cells, Object[] values, int n) {
        for (int i = 0; i < cells.length; i++) { // @lift
            for (int k = 0; k < n; k++) cells[i] = cells[i] == null ? null : values[k];
        }
    }

    /** It never ends for 0. */
    static int steps(long value) {
        int steps = 0;
        for (; value != 1; steps++) value = value % 2 == 0 ? value / 2 : 3 * value + 1;
        return steps;
    }

    static void cellBesideCall(long[] cells, int[] seeds, int[] turns) {
        for (int i = 0; i < cells.length; i++) { // @lift
            int seed = seeds[i], n = turns[i];
            for (int k = 0; k < n; k++) cells[i] = cells[i] / 2 + steps(seed);
        }
    }

    static void show(Runnable loop, Object... results) {
        try {
            loop.run();
        } catch (RuntimeException e) {
            System.out.print(e.getClass().getSimpleName() + " ");
        }
        System.out.println(Arrays.deepToString(results));
    }

    public static void main(String[] args) {
        int[] keys = new Random(1).ints(200, 0, 5).toArray();
        List<String> words = List.of("pear", "Plum", "apple", "peach", "Apricot", "fig", "avocado");
        for (int length : new int[] {5, 3}) {
            long[] sum = new long[5];
            int[] count = new int[length];
            show(() -> sumAndCount(keys, sum, count), sum, count);
            show(() -> fusedInInnerLoop(new int[][] {keys, {1, -1, 2}, {}, keys}, sum, count), sum, count);
            show(() -> System.out.println(fusedThenScanned(keys, sum, count)), sum, count);
        }
        for (int bound : new int[] {100, Integer.MAX_VALUE}) {
            int[] sum = new int[5], count = new int[5], values = new Random(2).ints(200, 0, bound).toArray();
            show(() -> exactSumBesideCount(keys, values, sum, count), sum, count);
        }
        Map<String, Integer> count = new HashMap<>(), longest = new TreeMap<>();
        show(() -> mapsOfTwoKinds(words, count, longest), count, longest);
        Map<String, Integer> caseless = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        show(() -> mapsOfTwoKinds(words, count, caseless), count, caseless);
        show(() -> mapsOfTwoKinds(words, count, count), count);
        System.out.println(entryAndItsFields(words));
        double[] values = new Random(3).doubles(200).toArray(), sum = new double[5], high = new double[5];
        values[7] = Double.POSITIVE_INFINITY;
        show(() -> regroupedBesideExact(keys, values, sum, high), sum, high);

        Map<Integer, Integer> counts = new LinkedHashMap<>(), sums = new LinkedHashMap<>();
        show(() -> twoKeys(keys, counts, sums), counts, sums);

        for (Object first : new Object[] {"y", 1}) {
            String[] cells = {"a", "b"};
            show(() -> objectCells(cells, new Object[] {first, "z"}, 2), (Object) cells);
        }
        long[] cells = new long[2];
        show(() -> cellBesideCall(cells, new int[] {6, 0}, new int[] {3, 0}), cells);
        long[][] square = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
        int[][] small = {{1, 2, 3}, {4, 5, 6}, {7, 8, 10}};
        for (int n : new int[] {3, 0, 4}) {
            long[][] c = new long[3][3];
            long[] even = {1, 2, 3}, all = new long[3];
            show(() -> product(square, square, c, n), (Object) c);
            show(() -> twoCells(small, even, all, n), even, all);
            show(() -> cellInNestedLoops(small, all, n), all);
        }
    }
}
