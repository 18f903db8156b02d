import java.util.*;

// equals and hashCode agree (both on the cell), while compareTo sorts by time. A crowded bucket searches by compareTo.
public class CrowdedBucketOrder {
    static final class Visit implements Comparable<Visit> {
        final int x, y; final long time;
        Visit(int x, int y, long time) { this.x = x; this.y = y; this.time = time; }
        @Override public int hashCode() { return x + y; }
        @Override public boolean equals(Object o) { return o instanceof Visit v && v.x == x && v.y == y; }
        @Override public int compareTo(Visit o) { return Long.compare(time, o.time); }
    }
    static Set<Visit> cells(List<Visit> visits) {
        Set<Visit> seen = new HashSet<>();
        for (Visit v : visits) { seen.add(v); }
        return seen;
    }
    public static void main(String[] a) {
        Random r = new Random(3);
        List<Visit> visits = new ArrayList<>();
        for (int i = 0; i < 3000; i++) visits.add(new Visit(r.nextInt(20), r.nextInt(20), i));
        System.out.println(cells(visits).size());
    }
}
