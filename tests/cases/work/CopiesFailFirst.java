// The first of very many copies throws, so there is no time to copy the source.
import java.util.Collection;
import java.util.Collections;

public class CopiesFailFirst {
    static long sum(Collection<String> xs) {
        long s = 0;
        for (String x : xs) s += Integer.parseInt(x);
        return s;
    }

    public static void main(String[] args) throws Exception {
        try {
            System.out.println(sum(Collections.nCopies(600_000_000, "n/a")));
        } catch (NumberFormatException e) {
            System.out.println(e.getMessage());
        }
    }
}
