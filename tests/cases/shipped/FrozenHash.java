// Stored keys carry a hash computed earlier; probes compute theirs inside hashCode.
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

public class FrozenHash {
    static final class Key {
        final Object part;
        int hash;

        Key(Object p) {
            part = p;
        }

        Key frozen() {
            hash = Objects.hashCode(part);
            return this;
        }

        @Override
        public int hashCode() {
            return hash != 0 ? hash : Objects.hashCode(part);
        }

        @Override
        public boolean equals(Object o) {
            return o instanceof Key k && Objects.equals(k.part, part);
        }
    }

    static int hits(List<Key> all, Set<Key> wanted) {
        int c = 0;
        for (Key k : all)
            if (wanted.contains(k)) c++;
        return c;
    }

    public static void main(String[] x) {
        int[][] t = {{1}, {2}, {3}};
        List<Key> all = new ArrayList<>();
        for (int i = 0; i < 30; i++) all.add(new Key(t[i % 3]));
        System.out.println(hits(all, new HashSet<>(List.of(new Key(t[0]).frozen(), new Key(t[1]).frozen()))));
    }
}
