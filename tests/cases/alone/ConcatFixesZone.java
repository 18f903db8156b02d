import java.util.Arrays;
import java.util.Date;

/** Printing a date, which only a plan would do, fixes the zone before the program sets it. */
public class ConcatFixesZone {
    static String run(int[] xs, int best, Date[] when) {
        String label = "none";
        for (int i = 0; i < xs.length; i++) { // @keep
            if (xs[i] > best) {
                best = xs[i];
                label = "at " + when[i];
            }
        }
        return label;
    }

    public static void main(String[] args) {
        int[] xs = new int[2000];
        Arrays.setAll(xs, i -> i * 37 % 101);
        Date[] when = new Date[xs.length];
        Arrays.setAll(when, i -> new Date(i * 1000L));
        System.out.println(run(xs, 500, when));
        System.setProperty("user.timezone", "Asia/Tokyo");
        System.out.println(when[0]);
    }
}
