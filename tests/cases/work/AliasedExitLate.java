import java.util.*;

/** The exit reads the output under another name. */
public class AliasedExitLate {
    static long fill(List<Long> out, List<Long> watched, long limit) {
        long last = 0;
        for (long i = 0; i < limit; i++) { // @lift
            if (watched.size() >= 10) break;
            if (i < 1000 && i % 7 == 0) out.add(i);
            last = i;
        }
        return last;
    }
    public static void main(String[] a) {
        System.out.println(fill(new ArrayList<>(), new ArrayList<>(), 500));
        List<Long> l = new ArrayList<>();
        System.out.println(fill(l, l, 1L << 40) + " " + l);
    }
}
