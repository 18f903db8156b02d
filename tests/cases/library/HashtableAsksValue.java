// Unlike other maps, a Hashtable calls equals on the value that it holds.
import java.util.Hashtable;
import java.util.Map;

public class HashtableAsksValue {
    static int asked;

    static final class V {
        public boolean equals(Object o) {
            asked++;
            return false;
        }

        public int hashCode() {
            return 1;
        }
    }

    static boolean has(int x) {
        Map<String, Object> t = new Hashtable<>();
        t.put("k", new V());
        return t.containsValue("v" + x);
    }

    static boolean has2(int x) {
        Map<String, Object> t = new Hashtable<>(Map.of("k", new V()));
        return t.containsValue("v" + x);
    }

    static int run(int[] xs) {
        int n = 0;
        for (int x : xs) {
            if (!has2(x)) n += asked;
        }
        return n;
    }

    static int run2(int[] xs) {
        int n = 0;
        for (int x : xs) {
            if (!has(x)) n += asked;
        }
        return n;
    }

    public static void main(String[] a) {
        int[] xs = new int[100];
        System.out.println(run(xs) + " " + run2(xs) + " " + asked);
    }
}
