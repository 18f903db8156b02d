import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Collects the nodes of a formula with shared parts in an identity set. */
public class SeenFormulaNodes {
    record Node(String op, Node left, Node right) {}
    static void collect(List<Node> nodes, Set<Node> seen) {
        for (Node node : nodes) {
            seen.add(node);
        }
    }
    public static void main(String[] args) throws Exception {
        List<Node> nodes = new ArrayList<>();
        nodes.add(new Node("x", null, null));
        while (nodes.size() < 60) {
            Node last = nodes.get(nodes.size() - 1);
            nodes.add(new Node("*", last, last));
        }
        Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        collect(nodes, seen);
        System.out.println(seen.size());
    }
}
