import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/** A joiner throws when its length outgrows an int, with little memory in use. The other outputs are then up to date. */
public class JoinerOverflow {
    static int count;

    static void join(StringJoiner joiner, List<String> parts, List<Integer> lengths) {
        for (String part : parts) { // @lift
            joiner.add(part);
            count++;
            lengths.add(part.length());
        }
    }

    public static void main(String[] args) {
        List<Integer> lengths = new ArrayList<>();
        join(new StringJoiner(","), List.of("a", "b"), lengths);
        try {
            join(new StringJoiner(","), Collections.nCopies(3000, "x".repeat(1 << 20)), lengths);
        } catch (OutOfMemoryError e) {
            System.out.println(e.getMessage());
        }
        System.out.println(count + " " + lengths.size());
    }
}
