import java.util.*;

/** javac converts a choice's whole number straight to the type that is wanted, without the rounding to the choice's own. */
public class WholeBesideFloat {
    static List<Double> widened(long[] values) {
        List<Double> out = new ArrayList<>();
        for (long v : values) { // @lift
            double cell = v % 3 == 0 ? v : 1f;
            out.add(cell);
        }
        return out;
    }

    static List<Double> switched(long[] values) {
        List<Double> out = new ArrayList<>();
        for (long v : values) { // @lift
            out.add((double) switch ((int) (v % 3)) {
                case 0 -> (int) v;
                case 1 -> { yield v; }
                default -> 1f;
            });
        }
        return out;
    }

    static long narrowed(long[] values) {
        long sum = 0;
        for (long v : values) { // @lift
            sum += (long) (v > 0 ? v : 0.5);
        }
        return sum;
    }

    public static void main(String[] args) {
        for (long[] values : new long[][] {{3, 4, 5, -6}, {3, 50331651}, {4, 50331655}, {-50331651, 2}, {1, (1L << 53) + 1}}) {
            System.out.println(widened(values) + " " + switched(values) + " " + narrowed(values));
        }
    }
}
