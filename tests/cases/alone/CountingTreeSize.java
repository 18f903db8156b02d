import java.util.*;
import java.util.stream.IntStream;

/** A tree counts how often it is asked for its size, and its views ask it. */
public class CountingTreeSize {
    static int calls;

    static class Ledger extends TreeMap<Integer, Integer> {
        @Override public int size() {
            calls++;
            return super.size();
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
        TreeMap<Integer, Integer> all = new Ledger();
        IntStream.range(0, 100).forEach(i -> all.put(Integer.valueOf(i), i));
        calls = 0;
        Set<?> keys = all.navigableKeySet().headSet(Integer.valueOf(50));
        System.out.println(count(keys) + " " + count(Collections.unmodifiableSet(keys)) + " " + calls);
        System.out.println(count(all.values()) + " " + count(all.tailMap(Integer.valueOf(50)).entrySet()) + " " + calls);
        System.out.println(sizes(List.of(all.keySet(), keys)) + " " + calls);
        System.out.println(count(List.of(1, 2, 3)) + " " + sizes(List.of(Set.of(1), Set.of(2, 3))));
    }
}
