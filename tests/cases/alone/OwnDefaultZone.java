import java.util.SimpleTimeZone;
import java.util.TimeZone;

/** The default time zone is a copy of one of the program's objects. */
public class OwnDefaultZone {
    static long log;

    static class Zone extends SimpleTimeZone {
        Zone() {
            super(3600000, "Test");
        }

        public int getOffset(long t) {
            log = log * 31 + t;
            return 3600000;
        }
    }

    static int offset(int second) {
        return TimeZone.getDefault().getOffset(second * 1000L);
    }

    static long total(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            sum += offset(i);
        }
        return sum;
    }

    public static void main(String[] a) {
        TimeZone old = TimeZone.getDefault();
        TimeZone.setDefault(new Zone());
        long t = total(500000);
        TimeZone.setDefault(old);
        System.out.println(t + " " + log);
    }
}
