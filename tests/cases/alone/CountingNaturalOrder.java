import java.util.*;
import java.util.stream.IntStream;

/** The keys count their comparisons, so no guard may walk a range of their tree. */
public class CountingNaturalOrder {
    static int calls;

    record Key(int value) implements Comparable<Key> {
        @Override public int compareTo(Key other) {
            calls++;
            return Integer.compare(value, other.value);
        }
    }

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
        TreeMap<Key, Integer> all = new TreeMap<>();
        IntStream.range(0, 100).forEach(i -> all.put(new Key(i), i));
        calls = 0;
        Set<?> keys = all.navigableKeySet().headSet(new Key(50));
        System.out.println(count(keys) + " " + count(Collections.unmodifiableSet(keys)) + " " + calls);
        System.out.println(count(all.values()) + " " + count(all.tailMap(new Key(50)).entrySet()) + " " + calls);
        System.out.println(sizes(List.of(all.keySet(), keys)) + " " + calls);
        System.out.println(count(List.of(1, 2, 3)) + " " + sizes(List.of(Set.of(1), Set.of(2, 3))));
    }
}
