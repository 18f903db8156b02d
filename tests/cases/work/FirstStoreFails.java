import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each loop throws at its first or second element, on a store that a plan makes only when it merges its slices. */
public class FirstStoreFails {
    static long heavy(long x) {
        for (int j = 0; j < 2_000_000; j++) x = (x ^ x >>> 13) * 6364136223846793005L + j;
        return x;
    }

    static void missingRow(Map<String, long[]> rows, List<String> keys) {
        for (int i = 0; i < keys.size(); i++) rows.get(keys.get(i))[0] += heavy(i); // @lift
    }

    static void badColumn(long[][] grid, int[] rows, int[] columns) {
        for (int i = 0; i < rows.length; i++) grid[rows[i]][columns[i]] += heavy(i); // @lift
    }

    static void badBin(long[] bins, int[] at) {
        for (int i = 0; i < at.length; i++) bins[at[i]] += heavy(i); // @lift
    }

    static void fixedGroup(Map<String, List<Long>> groups, List<String> keys) {
        for (int i = 0; i < keys.size(); i++) groups.get(keys.get(i)).add(heavy(i)); // @lift
    }

    static void derived(List<Long> from, List<Long> to) {
        for (long value : from) to.add(heavy(value)); // @lift
    }

    static void innerColumn(long[][] grid, int[] rows, int[] columns) {
        for (int row : rows) { // @lift
            for (int column : columns) grid[row][column] += row + column + 1;
        }
    }

    static void newBins(Map<Integer, long[]> bins, int[] at) {
        for (int i = 0; i < at.length; i++) bins.computeIfAbsent(i & 1, key -> new long[2])[at[i]] += heavy(i); // @lift
    }

    static void attempt(Runnable loop) {
        try {
            loop.run();
            System.out.println("done");
        } catch (RuntimeException e) {
            System.out.println(e.getClass());
        }
    }

    public static void main(String[] args) {
        List<String> few = List.of("a", "a"), many = Collections.nCopies(200_000, "a");
        int[] zeros = new int[200_000], bad = zeros.clone();
        bad[0] = 9;
        List<Long> values = new ArrayList<>(Collections.nCopies(200_000, 7L));
        attempt(() -> missingRow(new HashMap<>(Map.of("a", new long[1])), few));
        attempt(() -> missingRow(new HashMap<>(), many));
        attempt(() -> badColumn(new long[2][2], new int[2], new int[2]));
        attempt(() -> badColumn(new long[2][2], zeros, bad));
        attempt(() -> badBin(new long[2], new int[2]));
        attempt(() -> badBin(new long[2], bad));
        attempt(() -> fixedGroup(new HashMap<>(Map.of("a", new ArrayList<>())), few));
        attempt(() -> fixedGroup(new HashMap<>(Map.of("a", List.of())), many));
        attempt(() -> innerColumn(new long[2][2], new int[2], new int[2]));
        attempt(() -> innerColumn(new long[2][2], new int[4_000_000], bad));
        attempt(() -> newBins(new HashMap<>(), new int[2]));
        attempt(() -> newBins(new HashMap<>(), bad));
        attempt(() -> derived(List.of(1L, 2L), new ArrayList<>()));
        attempt(() -> derived(values, values));
    }
}
