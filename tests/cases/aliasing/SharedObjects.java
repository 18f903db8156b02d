import java.util.*;

// Objects that one iteration makes or changes, and that another can see.
public class SharedObjects {
    static class Node {
        int value;
        boolean marked;
        Node previous;
        final List<Integer> notes = new ArrayList<>();

        Node(int value) {
            this.value = value;
        }

        @Override
        public String toString() {
            return value + (marked ? "*" : "") + notes;
        }
    }

    static String markedAfterwards(int[] values) {
        List<Node> nodes = new ArrayList<>();
        int best = Integer.MIN_VALUE;
        for (int value : values) {
            Node node = new Node(value);
            nodes.add(node);
            if (value > best) {
                best = value;
                node.marked = true;
            }
        }
        return nodes.toString();
    }

    static String chained(int[] values) {
        Node last = null;
        for (int value : values) {
            Node node = new Node(value);
            if (last != null) {
                last.marked = true;
                node.value += last.value;
            }
            node.previous = last;
            last = node;
        }
        return last + " " + (last == null ? null : last.previous);
    }

    static String inMapAndList(int[] values) {
        Map<Integer, Node> byKey = new HashMap<>();
        List<Node> order = new ArrayList<>();
        for (int value : values) {
            Node node = byKey.get(value % 3);
            if (node == null) {
                node = new Node(0);
                byKey.put(value % 3, node);
                order.add(node);
            }
            node.value += value;
        }
        return byKey + " " + order;
    }

    static String inSetAndList(int[] values) {
        Set<Node> all = new HashSet<>();
        List<Node> order = new ArrayList<>();
        for (int value : values) {
            Node node = new Node(value);
            if (all.add(node)) {
                order.add(node);
            }
        }
        return all.containsAll(order) + " " + order;
    }

    static String oneBufferStored(int[] values) {
        List<List<Integer>> rows = new ArrayList<>();
        List<Integer> row = new ArrayList<>();
        for (int value : values) {
            row.clear();
            row.add(value);
            rows.add(row);
        }
        return rows.toString();
    }

    static String partlyOverwritten(int[] values, int width) {
        int[] buffer = new int[4];
        long total = 0;
        for (int value : values) {
            for (int t = 0; t < width; t++) {
                buffer[t] = value + t;
            }
            buffer[3] += value;
            total = total * 31 + buffer[3];
        }
        return "" + total;
    }

    static String fromNeighbour(List<Node> nodes) {
        for (Node node : nodes) {
            node.value += node.previous.value;
        }
        return nodes.toString();
    }

    static String intoOne(Node total, List<Node> nodes) {
        for (Node node : nodes) {
            total.value += node.value;
            total.notes.add(node.notes.size());
        }
        return total.toString();
    }

    static String throughView(int[] values, List<Integer> out, List<Integer> known) {
        for (int value : values) {
            if (!known.contains(value)) {
                out.add(value);
            }
        }
        return out.toString();
    }

    static String keyChanged(int[] values) {
        Set<List<Integer>> keys = new HashSet<>();
        for (int value : values) {
            List<Integer> key = new ArrayList<>();
            key.add(value % 2);
            keys.add(key);
            key.add(value);
        }
        return keys.size() + " " + keys.contains(List.of(1, 3));
    }

    static String newRows(int[] values) {
        int[][] triangle = new int[values.length][];
        for (int i = 0; i < values.length; i++) {
            triangle[i] = new int[i + 1];
            triangle[i][i] = values[i];
            triangle[i][0] += i > 0 ? triangle[i - 1][0] : 0;
        }
        return Arrays.deepToString(triangle);
    }

    static String sharedDefault(int[] values) {
        Map<Integer, List<Integer>> groups = new TreeMap<>();
        List<Integer> shared = new ArrayList<>();
        for (int value : values) {
            groups.putIfAbsent(value % 3, shared);
            groups.get(value % 3).add(value);
        }
        return groups.toString();
    }

    static List<Node> ring(int[] values) {
        List<Node> nodes = Arrays.stream(values).mapToObj(Node::new).toList();
        Arrays.setAll(new int[values.length], i -> (nodes.get(i).previous = nodes.get(Math.max(0, i - 1))).value);
        return nodes;
    }

    public static void main(String[] args) {
        for (int[] values : new int[][] {{}, {3}, {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5}}) {
            System.out.println(markedAfterwards(values) + chained(values) + inMapAndList(values) + inSetAndList(values));
            System.out.println(oneBufferStored(values) + partlyOverwritten(values, 4) + " " + partlyOverwritten(values, 3));
            List<Node> nodes = ring(values);
            System.out.println(fromNeighbour(nodes) + intoOne(new Node(0), nodes));
            System.out.println(nodes.isEmpty() ? "" : intoOne(nodes.get(0), List.of(nodes.get(0), nodes.get(0))));
            List<Integer> out = new ArrayList<>();
            System.out.println(throughView(values, out, Collections.unmodifiableList(out)) + throughView(values, out, List.of(1)));
            System.out.println(keyChanged(values) + newRows(values) + sharedDefault(values));
        }
    }
}
