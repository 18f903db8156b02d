import java.util.ArrayList;
import java.util.List;

/** The JDK's getLocalizedMessage calls an override of getMessage. */
public class LocalizedMessageUnseen {
    static long seq;

    static class Issue extends RuntimeException {
        int id;

        Issue(int id) {
            super("x", null, false, false);
            this.id = id;
        }

        @Override
        public String getMessage() {
            seq = seq * 31 + id;
            return "issue";
        }

        @Override
        public String toString() {
            return "Issue";
        }
    }

    static long run(List<Issue> xs) {
        long t = 0;
        for (Issue x : xs) { // @keep
            t += x.getLocalizedMessage().length();
        }
        return t;
    }

    public static void main(String[] a) {
        List<Issue> l = new ArrayList<>();
        while (l.size() < 400000) l.add(new Issue(l.size()));
        System.out.println(run(l) + " " + seq);
    }
}
