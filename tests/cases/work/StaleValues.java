import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** `steps` never ends on 0. No loop gives it one, but a slice that misses another's writes would. */
public class StaleValues {
    static int steps(long n) {
        int steps = 0;
        while (n != 1) {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            steps++;
        }
        return steps;
    }

    static void shifted(int[] from, int[] to, int count) {
        for (int i = 0; i < count; i++) to[i + 1] = steps(from[i]) + 2; // @lift
    }

    static void bounded(int[] from, int[] to) {
        for (int i = 0; i + 1 < to.length; i++) { // @lift
            int hash = 0;
            for (int j = 0; j < from[i]; j++) hash = hash * 31 + j;
            to[i + 1] = hash & 7;
        }
    }

    static void rows(int[][] grid, int[] added) {
        for (int i = 0; i < grid.length; i++) grid[i][0] = steps(grid[i][0] + added[i]) + 2; // @lift
    }

    static long firsts(List<String> words, int[] values, Set<String> seen) {
        long sum = 0;
        for (int i = 0; i < values.length; i++) if (seen.add(words.get(i))) sum += steps(values[i]); // @lift
        return sum;
    }

    public static void main(String[] args) {
        int[] chain = new int[1001];
        chain[0] = 27;
        shifted(chain, chain, 1000);
        shifted(chain, new int[1001], 1000);
        System.out.println(Arrays.hashCode(chain));

        int[] bounds = new int[10_000];
        Arrays.fill(bounds, 1, bounds.length, Integer.MAX_VALUE);
        bounded(bounds, bounds);
        bounded(bounds, new int[100]);
        System.out.println(Arrays.hashCode(bounds));

        rows(new int[][] {{1}, {2}, {3}}, new int[3]);
        int[][] grid = new int[1000][];
        Arrays.fill(grid, new int[1]);
        rows(grid, Arrays.copyOf(new int[] {27}, 1000));
        System.out.println(grid[0][0]);

        System.out.println(firsts(List.of("a", "a", "b"), new int[] {27, 0, 5}, new TreeSet<>()));
        System.out.println(firsts(List.of("a", "A", "b"), new int[] {27, 0, 5}, new TreeSet<>(String.CASE_INSENSITIVE_ORDER)));
    }
}
