import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A subclass of a JDK class gets an impure compareTo from an interface. */
public class DefaultCompareOnListHeir {
    static long seq;
    interface Ranked extends Comparable<Ranked> {
        int rank();

        default int compareTo(Ranked o) {
            seq = seq * 31 + rank();
            return rank() - o.rank();
        }
    }

    static class Hand extends RuntimeException implements Ranked {
        int r;

        Hand(int r) {
            super("h", null, false, false);
            this.r = r;
        }

        public int rank() {
            return r;
        }
    }

    static int top(Hand a, Hand b) {
        return Collections.max(List.of(a, b)).r;
    }

    static long run(List<Hand> xs, Hand floor) {
        long t = 0;
        for (Hand x : xs) { // @keep
            t += top(floor, x);
        }
        return t;
    }

    public static void main(String[] a) {
        List<Hand> l = new ArrayList<>();
        while (l.size() < 300000) l.add(new Hand(l.size()));
        System.out.println(run(l, new Hand(77)) + " " + seq);
    }
}
