import java.util.*;

/** Two short texts make a long one, only at a new maximum. */
public class ShortOperandsLongResult {
    static int run(int[] xs, String form, String name) {
        int best = -1; String title = "";
        for (int x : xs) {
            if (x > best) { best = x; title = (form + x).replace("a", name); }
        }
        return title.length();
    }

    public static void main(String[] args) {
        try {
int[] xs = new int[400000]; Arrays.setAll(xs, i -> 1000000 - i); System.out.println(run(xs, "a".repeat(2000), "b".repeat(2000)));
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
