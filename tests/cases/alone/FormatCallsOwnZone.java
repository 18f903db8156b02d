import java.util.Arrays;
import java.util.Date;
import java.util.TimeZone;

/** A format call asks the program's own default zone. */
public class FormatCallsOwnZone {
    static int asked;

    static final class Shifted extends TimeZone {
        public int getOffset(int e, int y, int m, int d, int w, int ms) {
            return 3600000;
        }

        public int getOffset(long t) {
            asked++;
            return 3600000;
        }

        public void setRawOffset(int o) {
        }

        public int getRawOffset() {
            return 3600000;
        }

        public boolean useDaylightTime() {
            return false;
        }

        public boolean inDaylightTime(Date d) {
            return false;
        }
    }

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
        TimeZone.setDefault(new Shifted());
        System.out.println(run(xs, 99) + " " + asked);
    }
}
