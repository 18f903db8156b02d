import java.util.ArrayList;
import java.util.List;

/** A helper puts a new object with an impure override into the iteration's own list. */
public class OwnListFilledByHelper {
    static long seq;
    interface Shape {
        long area();
    }

    static class Square implements Shape {
        int s;

        Square(int s) {
            this.s = s;
        }

        public long area() {
            return s;
        }
    }

    static class Circle implements Shape {
        int s;

        Circle(int s) {
            this.s = s;
        }

        public long area() {
            return 3L * s;
        }
    }

    static class Stamped implements Shape {
        int s;

        Stamped(int s) {
            this.s = s;
        }

        public long area() {
            seq = seq * 31 + s;
            return s;
        }
    }

    static Shape make(int i) {
        return i % 3 == 0 ? new Stamped(i) : i % 3 == 1 ? new Square(i) : new Circle(i);
    }

    static void fill(List<Shape> parts, int i) {
        parts.add(make(i));
        parts.add(make(i + 1));
    }

    static long total(List<Shape> parts) {
        return parts.stream().mapToLong(Shape::area).sum();
    }

    static long run(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            List<Shape> parts = new ArrayList<>();
            fill(parts, i);
            sum += total(parts);
        }
        return sum;
    }

    public static void main(String[] a) {
        System.out.println(run(300000) + " " + seq);
    }
}
