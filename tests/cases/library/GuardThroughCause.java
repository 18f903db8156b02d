import java.util.ArrayList;
import java.util.List;

/** An exception's cause has an override that prints. */
public class GuardThroughCause {
    static long seq;

    static class Quiet extends RuntimeException {
        Quiet(Throwable c) {
            super("q", c, false, false);
        }
    }

    static class Loud extends RuntimeException {
        int id;

        Loud(int i) {
            super("l", null, false, false);
            id = i;
        }

        @Override
        public String getMessage() {
            if (id % 20000 == 0) System.out.println(id);
            return "loud";
        }
    }

    static int why(Quiet q) {
        return q.getCause().getMessage().length();
    }

    static long run(List<Quiet> xs) {
        long t = 0;
        for (Quiet x : xs) { // @keep
            t += why(x);
        }
        return t;
    }

    public static void main(String[] a) {
        List<Quiet> l = new ArrayList<>(), m = new ArrayList<>();
        while (l.size() < 200000) {
            l.add(new Quiet(new Loud(l.size())));
            m.add(new Quiet(new Quiet(null)));
        }
        System.out.println(run(m) + " " + run(l) + " " + seq);
    }
}
