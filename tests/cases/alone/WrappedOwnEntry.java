import java.util.*;
import java.util.stream.IntStream;

/** An entry of an unmodifiable map hides the program's own entry, which here is the loop's output. */
public class WrappedOwnEntry {
    static final class Node implements Map.Entry<String, Integer> {
        int value;

        Node(int value) { this.value = value; }
        @Override public String getKey() { return "node"; }
        @Override public Integer getValue() { return value; }
        @Override public Integer setValue(Integer other) { throw new UnsupportedOperationException(); }
    }

    static final class Table extends AbstractMap<String, Integer> {
        final Set<Map.Entry<String, Integer>> nodes = new LinkedHashSet<>();

        @Override public Set<Map.Entry<String, Integer>> entrySet() { return nodes; }
    }

    static void add(Node total, List<Map.Entry<String, Integer>> entries) {
        for (Map.Entry<String, Integer> entry : entries) total.value += entry.getValue(); // @lift
    }

    public static void main(String[] args) {
        Table table = new Table();
        Node total = new Node(0);
        IntStream.range(0, 1000).mapToObj(Node::new).forEach(table.nodes::add);
        table.nodes.add(total);
        add(total, new ArrayList<>(Collections.unmodifiableMap(table).entrySet()));
        add(total, new ArrayList<>(new TreeMap<>(Map.of("a", 1, "b", 2)).entrySet()));
        System.out.println(total.value);
    }
}
