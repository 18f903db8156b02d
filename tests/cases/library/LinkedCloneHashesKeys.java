import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The guard on a linked map must not hash the program's keys. */
public class LinkedCloneHashesKeys {
    static int hashes;

    static final class Key {
        final int id;

        Key(int id) {
            this.id = id;
        }

        @Override
        public int hashCode() {
            hashes++;
            return id;
        }

        @Override
        public boolean equals(Object o) {
            return o instanceof Key && ((Key) o).id == id;
        }
    }

    static long total(List<Map<Key, Integer>> carts) {
        long n = 0;
        for (Map<Key, Integer> cart : carts) { // @lift
            for (int q : cart.values()) n += q;
        }
        return n;
    }

    public static void main(String[] a) {
        List<Map<Key, Integer>> l = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            Map<Key, Integer> m = new LinkedHashMap<>();
            m.put(new Key(i), i);
            m.put(new Key(i + 1), 2);
            l.add(m);
        }
        System.out.println(total(l) + " " + hashes);
    }
}
