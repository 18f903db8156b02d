import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

// A bucket stays a tree after removals leave it fewer than seven keys.
public class PrunedTreeBucket {
    static final class Visit implements Comparable<Visit> {
        final int x;
        final int y;
        final long time;
        Visit(int x, int y, long time) {
            this.x = x;
            this.y = y;
            this.time = time;
        }
        @Override
        public int hashCode() {
            return x + y;
        }
        @Override
        public boolean equals(Object o) {
            return o instanceof Visit v && v.x == x && v.y == y;
        }
        @Override
        public int compareTo(Visit o) {
            return Long.compare(time, o.time);
        }
    }
    static void note(List<Visit> visits, Map<Visit, Integer> counts) {
        for (Visit v : visits) {
            counts.merge(v, 1, Integer::sum);
        }
    }
    public static void main(String[] args) throws Exception {
        for (int left = 4; left <= 6; left++) {
            int kept = left;
            Map<Visit, Integer> counts = new HashMap<>(64);
            IntStream.range(0, 10).forEach(i -> counts.put(new Visit(i, 20 - i, i * 10), 1));
            counts.keySet().removeIf(v -> v.x >= kept);
            note(IntStream.range(0, 8).mapToObj(i -> new Visit(0, 20, i * 15)).toList(), counts);
            System.out.println(counts.size() + " " + counts.values());
        }
    }
}
