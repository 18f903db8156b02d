import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A table never calls the equals of a key that it holds, and so a guard may not. */
public class ReverseEqualsUnseen {
    static int asked;

    static final class Legacy {
        @Override
        public int hashCode() {
            return 7;
        }

        @Override
        public boolean equals(Object o) {
            asked++;
            return o == this;
        }
    }

    record Id(int n) {
        @Override
        public int hashCode() {
            return n;
        }
    }

    static int add(int[] xs, Set<Object> seen) {
        int n = 0;
        for (int x : xs) {
            if (seen.add(new Id(x))) n++;
        }
        return n;
    }

    static void sums(int[] xs, Map<Object, Integer> m) {
        for (int x : xs) {
            m.merge(Character.valueOf((char) x), 1, Integer::sum);
        }
    }

    public static void main(String[] a) {
        int[] xs = {1, 7, 3, 7, 9};
        add(xs, new HashSet<>());
        sums(xs, new HashMap<>());
        Set<Object> s = new HashSet<>();
        s.add(new Legacy());
        System.out.println(add(xs, s) + " " + asked);
        Map<Object, Integer> m = new HashMap<>();
        m.put(new Legacy(), 1);
        sums(xs, m);
        System.out.println(m.size() + " " + asked);
    }
}
