import java.util.ArrayList;

/** The clone of a list is an object of the program's class, and shares its fields. */
public class CloneOfListSubclass {
    static class Stats {
        long log;
    }

    static class Route extends ArrayList<Integer> {
        Stats stats = new Stats();

        void visit(int stop) {
            add(stop);
            stats.log = stats.log * 31 + stop;
        }
    }

    static int extended(Route base, int stop) {
        Route r = (Route) base.clone();
        r.visit(stop);
        return r.size();
    }

    static long total(Route base, int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            sum += extended(base, i);
        }
        return sum;
    }

    public static void main(String[] a) {
        Route r = new Route();
        r.add(1);
        System.out.println(total(r, 1000000) + " " + r.stats.log);
    }
}
