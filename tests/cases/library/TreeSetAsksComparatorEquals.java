import java.util.Comparator;
import java.util.TreeSet;

/** A tree that is given another tree calls its comparator's equals. */
public class TreeSetAsksComparatorEquals {
    static long log;

    static class By implements Comparator<Integer> {
        final int id;

        By(int id) {
            this.id = id;
        }

        public int compare(Integer a, Integer b) {
            return b - a;
        }

        public boolean equals(Object o) {
            log = log * 31 + id;
            return o instanceof By;
        }

        public int hashCode() {
            return 1;
        }
    }

    static int top(int x) {
        TreeSet<Integer> a = new TreeSet<>(new By(x)), b = new TreeSet<>(new By(x));
        a.add(x % 9);
        b.addAll(a);
        return b.first();
    }

    static long total(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            sum += top(i);
        }
        return sum;
    }

    public static void main(String[] a) {
        System.out.println(total(500000) + " " + log);
    }
}
