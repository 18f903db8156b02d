import java.util.*;
import java.util.stream.*;

/** A long text is copied only at a new maximum. */
public class ConcatAtNewBest {
    static String best(int[] xs, String report) {
        int best = -1; String text = "";
        for (int x : xs) {
            if (x > best) { best = x; text = report + x; }
        }
        return text;
    }
    public static void main(String[] args) throws Exception {
        try {
            System.out.println(best(IntStream.range(0, 1_000_000).map(i -> 1_000_000 - i).toArray(), "x".repeat(2_000_000)).length());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
