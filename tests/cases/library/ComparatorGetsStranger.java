// A sorted set hands its comparator whatever it is asked about, also an object of another class than its elements.
import java.util.Comparator;
import java.util.TreeSet;

public class ComparatorGetsStranger {
    static int seen;

    static final class Probe {
        public String toString() {
            return "k" + seen;
        }
    }

    static int run(int[] xs) {
        int n = 0;
        for (int x : xs) {
            seen++;
            TreeSet<String> s = new TreeSet<>((Object p, Object q) -> p.toString().compareTo(q.toString()));
            s.add("k" + x);
            if (s.contains(new Probe())) n++;
        }
        return n;
    }

    static final class ByText implements Comparator<Object> {
        public int compare(Object p, Object q) {
            return p.toString().compareTo(q.toString());
        }
    }

    static TreeSet<String> make(int x) {
        TreeSet<String> s = new TreeSet<>(new ByText());
        s.add("k" + x);
        return s;
    }

    static int run2(int[] xs) {
        int n = 0;
        for (int x : xs) {
            seen++;
            TreeSet<String> s = make(x);
            if (s.contains(new Probe())) n++;
        }
        return n;
    }

    public static void main(String[] a) {
        int[] xs = {1, 2, 3, 4, 5, 6};
        System.out.println(run(xs));
        seen = 0;
        System.out.println(run2(xs));
    }
}
