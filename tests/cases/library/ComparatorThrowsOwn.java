import java.util.Arrays;
import java.util.TreeSet;

/** A tree's comparator throws the program's exception, whose method has an effect. */
public class ComparatorThrowsOwn {
    static int reported;

    static class Blank extends RuntimeException {
        void report() {
            reported++;
        }
    }

    static TreeSet<String> names() {
        return new TreeSet<>((a, b) -> {
            if (a.isEmpty()) throw new Blank();
            return a.compareTo(b);
        });
    }

    static int offer(TreeSet<String> set, String name) {
        try {
            set.add(name);
            return 1;
        } catch (Blank e) {
            e.report();
            return 0;
        }
    }

    static int run(int[] xs) {
        int kept = 0;
        for (int x : xs) {
            TreeSet<String> set = names();
            int ok = offer(set, x % 2 == 0 ? "" : "n");
            kept += ok * reported;
        }
        return kept;
    }

    public static void main(String[] args) {
        int[] xs = new int[2000];
        Arrays.setAll(xs, i -> i * 37 % 101);
        System.out.println(run(xs) + " " + reported);
    }
}
