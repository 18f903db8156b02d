// Outputs with the same keys may share a table, and a cell that an inner loop adds to may stay in a local.
import java.util.*;

public class SharedTables {
    static final class Stats {
        int count;
        long sum;
        int low = 99;
        String last;
        final List<Integer> all = new ArrayList<>();

        @Override
        public String toString() {
            return count + "/" + sum + "/" + low + "/" + last + all;
        }
    }

    static Map<Integer, Stats> stats(int[] values, Map<Integer, Stats> byDigit) {
        for (int value : values) { // @lift
            Stats stats = byDigit.computeIfAbsent(value % 10, digit -> new Stats());
            stats.count++;
            stats.all.add(value);
            stats.sum += value;
            if (value == 77) break;
            stats.low = Math.min(stats.low, value);
            if (value > 50) stats.last = "v" + value;
        }
        return byDigit;
    }

    static String parsed(List<String> words) {
        int[] seen = new int[4];
        long[] sums = new long[4];
        int[] other = new int[4];
        for (String word : words) { // @lift
            int key = word.length();
            try {
                seen[key]++;
                sums[key] += Integer.parseInt(word);
            } catch (NumberFormatException e) {
                key = 0;
            }
            other[key] += 2;
        }
        return Arrays.toString(seen) + Arrays.toString(sums) + Arrays.toString(other);
    }

    static String binned(int[] values, int[] low, double[] weights) {
        try {
            for (int value : values) { // @lift
                low[value % 7] = Math.min(low[value % 7], value);
                weights[value % 7] += value / 4.0;
            }
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.print("outside ");
        }
        return Arrays.toString(low) + Arrays.toString(weights);
    }

    static String product(int[][] a, int[][] c, int n, int depth) {
        try {
            for (int i = 0; i < n; i++) { // @lift
                for (int j = 0; j < n; j++) {
                    for (int k = 0; k < depth; k++) c[i][j] = c[i][j] * 3 + a[i][k] * a[k][j];
                }
            }
        } catch (RuntimeException e) {
            return e.getClass().getSimpleName() + Arrays.deepToString(c);
        }
        return Arrays.deepToString(c);
    }

    public static void main(String[] args) {
        int[] values = new Random(4).ints(150, 0, 100).toArray();
        System.out.println(stats(values, stats(new int[] {1, 11, 77, 2}, new HashMap<>())));
        System.out.println(parsed(List.of("1", "22", "x", "333", "y2", "4", "")));
        int[] few = {8, 15, 3, 10};
        System.out.println(binned(few, new int[] {9, 9, 9, 9, 9}, new double[] {-0.0, 1, -0.0, 1}));
        System.out.println(binned(few, new int[4], new double[3]) + binned(few, new int[3], new double[4]));
        int[][] a = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
        int[] row = {1, 1, 1};
        System.out.println(product(a, new int[3][3], 3, 3) + product(a, new int[1][], 3, 0) + product(a, new int[3][2], 3, 2));
        System.out.println(product(a, new int[][] {row, row, row}, 3, 3) + product(a, a, 3, 3));
    }
}
