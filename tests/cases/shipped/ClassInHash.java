// A class is hashed as an Object.
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

public class ClassInHash {
    static final class Point {
        final int x;
        Point(int x) { this.x = x; }
        @Override public boolean equals(Object o) { return o instanceof Point p && p.x == x; }
        @Override public int hashCode() { return Objects.hash(getClass(), x); }
    }

    static int spread(Object key) { return key.hashCode(); }

    static List<Integer> hashes(List<Point> points) {
        List<Integer> out = new ArrayList<>();
        for (Point p : points) out.add(spread(p.getClass()) + p.x);
        return out;
    }

    public static void main(String[] args) {
        System.out.println(hashes(List.of(new Point(0), new Point(2))).get(0) == spread(Point.class));
    }
}
