// `addAll` and `Arrays.fill` differ from the loops that they stand for in what they copy, cast and unbox.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

public class BulkCalls {
    enum Size { SMALL, LARGE }

    static List<Map.Entry<Size, Integer>> entries(List<Set<Map.Entry<Size, Integer>>> sets) {
        List<Map.Entry<Size, Integer>> all = new ArrayList<>();
        for (Set<Map.Entry<Size, Integer>> set : sets) {
            all.addAll(set);
        }
        return all;
    }

    static <T> List<T> anything(List<Collection<T>> parts) {
        List<T> all = new ArrayList<>();
        for (Collection<T> part : parts) { // @lift
            all.addAll(part);
        }
        return all;
    }

    static Object pollutedSource(List<List<String>> parts) {
        List<String> all = new ArrayList<>();
        int failures = 0;
        for (List<String> part : parts) {
            try {
                all.addAll(part);
                failures += Integer.parseInt("0" + part.size());
            } catch (ClassCastException e) {
                failures += 100;
            }
        }
        return all + " " + failures;
    }

    static Object fillWithNull(int[][] rows, Integer value) {
        for (int[] row : rows) { // @lift
            Arrays.fill(row, value);
        }
        return rows.length;
    }

    static Object fillWithNumber(String[][] rows) {
        for (String[] row : rows) {
            Arrays.fill(row, 5);
        }
        return rows.length;
    }

    static Object fillWithObject(Long[][] rows, Integer value) {
        for (Long[] row : rows) {
            Arrays.fill(row, value);
        }
        return rows.length;
    }

    static void show(Supplier<Object> result) {
        try {
            System.out.println(result.get());
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName());
        }
    }

    public static void main(String[] args) {
        Map<Size, Integer> stock = new EnumMap<>(Map.of(Size.SMALL, 1, Size.LARGE, 2));
        Object named = entries(List.of(stock.entrySet(), stock.entrySet()));
        Object unnamed = anything(List.of(Collections.unmodifiableCollection(stock.entrySet()), stock.entrySet()));
        stock.put(Size.SMALL, 99);
        show(() -> named + " " + unnamed);
        show(() -> anything(List.of(List.of("a", "b"), Set.of("c"))));
        show(() -> pollutedSource((List) List.of(List.of("a", 1), List.of("b"))));
        show(() -> fillWithNull(new int[3][0], null));
        show(() -> fillWithNull(new int[3][2], 4));
        show(() -> fillWithNumber(new String[3][2]));
        show(() -> fillWithObject(new Long[3][2], 1));
    }
}
