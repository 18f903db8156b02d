// Records that check their arguments, and keys with the usual methods, reach a worker and come back.
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

public class CheckedRecords {
    static final class Key implements Comparable<Key> {
        final String name;
        final int year;
        Key(String name, int year) { this.name = name; this.year = year; }
        @Override public int hashCode() { return Objects.hash(name, year); }
        @Override public int compareTo(Key other) { return year != other.year ? Integer.compare(year, other.year) : name.compareTo(other.name); }
        @Override public boolean equals(Object other) {
            return other != null && getClass() == other.getClass() && year == ((Key) other).year && Objects.equals(name, ((Key) other).name);
        }
    }

    record Line(String name, int price) {
        Line {
            Objects.requireNonNull(name, "name");
            if (price < 0) throw new IllegalArgumentException("negative: " + price);
        }
    }

    static List<Line> lines(List<Key> keys, Map<Key, Integer> prices) {
        List<Line> out = new ArrayList<>();
        for (Key key : keys) out.add(new Line(key.name, prices.get(key))); // @lift
        return out;
    }

    public static void main(String[] args) {
        List<Key> keys = List.of(new Key("a", 1), new Key("b", 2));
        Map<Key, Integer> prices = new HashMap<>(Map.of(keys.get(0), 5, keys.get(1), 7));
        System.out.println(lines(keys, prices) + " " + lines(keys, new TreeMap<>(prices)));
    }
}
