import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A collector appends to the lists that its map already holds. */
public class GroupingIntoSeededMap {
    static int groups(Map<Integer, List<Integer>> seed, int x) {
        return Stream.of(x, x + 1)
                .collect(Collectors.groupingBy(v -> v % 50, () -> new HashMap<>(seed), Collectors.toList()))
                .size();
    }

    static long total(Map<Integer, List<Integer>> seed, int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            sum += groups(seed, i);
        }
        return sum;
    }

    public static void main(String[] a) {
        Map<Integer, List<Integer>> seed = new HashMap<>();
        seed.put(0, new ArrayList<>());
        System.out.println(total(seed, 300000) + " " + seed.get(0).size() + " " + seed.hashCode());
    }
}
