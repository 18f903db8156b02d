// Keys count how often they are hashed and compared, in tables that the loop never reads.
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

public class CountedKeys {
    static int calls;

    static final class Key implements Comparable<Key> {
        final int id;
        Key(int id) { this.id = id; }
        @Override public int hashCode() { calls++; return id; }
        @Override public boolean equals(Object other) { return other instanceof Key key && key.id == id; }
        @Override public int compareTo(Key other) { calls++; return Integer.compare(id, other.id); }
    }

    record Shop(Object stock, int takings) {}

    static long total(List<Shop> shops) {
        long sum = 0;
        for (Shop shop : shops) sum += shop.takings();
        return sum;
    }

    static void show(Object stock) {
        calls = 0;
        System.out.println(total(List.of(new Shop(stock, 1), new Shop(stock, 2))) + " " + calls);
    }

    public static void main(String[] args) {
        Map<Key, Integer> stock = Map.of(new Key(1), 1, new Key(2), 2, new Key(3), 3);
        show(new LinkedHashMap<>(stock));
        show(new HashMap<>(stock));
        show(Collections.unmodifiableMap(new LinkedHashMap<>(stock)));
        show(new TreeSet<>(stock.keySet()));
        show(new TreeSet<>(stock.keySet()).headSet(new Key(3)));
    }
}
