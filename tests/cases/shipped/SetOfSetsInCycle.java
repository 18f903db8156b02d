// A table's key is a table that is filled again after it.
import java.util.HashSet;
import java.util.List;
import java.util.Set;

public class SetOfSetsInCycle {
    static final class Node {
        Set<Node> group;
        Set<Set<Node>> groups;
        final Integer id;

        Node(int id) {
            this.id = id;
        }

        @Override
        public int hashCode() {
            return id.hashCode();
        }

        @Override
        public boolean equals(Object o) {
            return o instanceof Node n && id.equals(n.id);
        }
    }

    static int known(Node[] all) {
        int c = 0;
        for (Node n : all)
            if (n.groups.contains(n.group)) c++;
        return c;
    }

    static Node[] build() {
        Node a = new Node(1), b = new Node(2);
        a.group = b.group = new HashSet<>(List.of(a, b));
        a.groups = b.groups = new HashSet<>(List.of(a.group));
        return new Node[] {a, b};
    }

    public static void main(String[] x) {
        System.out.println(known(build()));
    }
}
