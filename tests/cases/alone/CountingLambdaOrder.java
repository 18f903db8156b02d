import java.util.*;
import java.util.stream.IntStream;

/** A comparator counts its calls, so no guard may walk a range of its tree. */
public class CountingLambdaOrder {
    static int calls;

    static final Comparator<Integer> ORDER = (a, b) -> calls++ < 0 ? 0 : Integer.compare(a, b);

    static long count(Collection<?> window) {
        long count = 0;
        for (Object key : window) count += key == null ? 0 : 1; // @lift
        return count;
    }

    static long sizes(List<? extends Set<?>> groups) {
        long sum = 0;
        for (Set<?> group : groups) sum += group.size(); // @lift
        return sum;
    }

    public static void main(String[] args) {
        TreeMap<Integer, Integer> all = new TreeMap<>(ORDER);
        IntStream.range(0, 100).forEach(i -> all.put(Integer.valueOf(i), i));
        calls = 0;
        Set<?> keys = all.navigableKeySet().headSet(Integer.valueOf(50));
        System.out.println(count(keys) + " " + count(Collections.unmodifiableSet(keys)) + " " + calls);
        System.out.println(count(all.values()) + " " + count(all.tailMap(Integer.valueOf(50)).entrySet()) + " " + calls);
        System.out.println(sizes(List.of(all.keySet(), keys)) + " " + calls);
        System.out.println(count(List.of(1, 2, 3)) + " " + sizes(List.of(Set.of(1), Set.of(2, 3))));
    }
}
