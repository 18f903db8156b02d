// The loop compares each text with "z". A slice compares it with one that shares a long prefix.
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

public class StringMaxLongPrefix {
    static String max(List<String> xs) {
        String best = "";
        for (String x : xs) {
            if (x.compareTo(best) > 0) best = x;
        }
        return best;
    }

    public static void main(String[] args) throws Exception {
        String a = "a".repeat(1_000_000) + "x", b = "a".repeat(1_000_000) + "y";
        List<String> xs = new ArrayList<>(List.of("z"));
        xs.addAll(Collections.nCopies(10, b));
        while (xs.size() < 600_000) {
            xs.add(a);
            xs.add(b);
        }
        System.out.println(max(xs));
    }
}
