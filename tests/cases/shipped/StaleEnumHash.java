// A table is decoded while an enum constant still has an earlier job's state.
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

public class StaleEnumHash {
    enum Unit {
        GRAM;
        int scale = 1;
    }

    static final class Qty {
        final Unit unit;
        final int n;

        Qty(Unit u, int n) {
            unit = u;
            this.n = n;
        }

        @Override
        public int hashCode() {
            return n * unit.scale;
        }

        @Override
        public boolean equals(Object o) {
            return o instanceof Qty q && q.n * q.unit.scale == n * unit.scale;
        }
    }

    static int hits(List<Qty> all, Set<Qty> wanted) {
        int c = 0;
        for (Qty q : all)
            if (wanted.contains(q)) c++;
        return c;
    }

    public static void main(String[] x) {
        List<Qty> all = new ArrayList<>();
        for (int i = 0; i < 100; i++) all.add(new Qty(Unit.GRAM, i));
        int k = 0;
        for (int scale : new int[] {1, 1000, 1}) {
            Unit.GRAM.scale = scale;
            k++;
            System.out.println(hits(all, new HashSet<>(List.of(new Qty(Unit.GRAM, k), new Qty(Unit.GRAM, k + 10)))));
        }
    }
}
