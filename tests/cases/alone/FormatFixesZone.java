import java.util.Arrays;
import java.util.TimeZone;

/** A format call that only a plan would make fixes the zone before the program sets it. */
public class FormatFixesZone {
    static String run(int[] xs, int best) {
        String label = "none";
        for (int i = 0; i < xs.length; i++) { // @keep
            if (xs[i] > best) {
                best = xs[i];
                label = String.format("%tH", xs[i] * 60000L);
            }
        }
        return label;
    }

    public static void main(String[] args) {
        int[] xs = new int[2000];
        Arrays.setAll(xs, i -> i * 37 % 101);
        System.out.println(run(xs, 500));
        System.setProperty("user.timezone", "Asia/Tokyo");
        System.out.println(TimeZone.getDefault().getID());
    }
}
