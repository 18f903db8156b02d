// Arrays that a plan takes by slices: ranges that start anywhere, and arrays that are short, null or the same.
import java.util.Arrays;
import java.util.stream.IntStream;

public class ArrayColumns {
    static void add(int[] sums, int[] left, int[] right, int from, int to) {
        for (int i = from; i < to; i++) { // @lift
            sums[i] = left[i] + right[i];
        }
    }

    static void clamp(int[] values, int[] limits, int from, int to) {
        for (int i = from; i < to; i++) { // @lift
            if (values[i] > limits[i]) {
                values[i] = limits[i];
            } else {
                values[i] += 100;
            }
        }
    }

    static void someOf(int[] values, int[] marks, int[] extras, int from, int to) {
        for (int i = from; i < to; i++) { // @lift
            if (marks[i] % 5 == 0) {
                values[i] = extras[i];
            }
        }
    }

    static void withNeighbour(int[] steps, int[] values, int[] weights, int from, int to) {
        for (int i = from; i < to; i++) { // @lift
            steps[i] = (values[i] - values[i / 2]) * weights[i];
        }
    }

    static void running(int[] totals, int[] values, int from, int to) {
        int total = 0;
        for (int i = from; i < to; i++) { // @lift
            total += values[i];
            totals[i] = total;
        }
    }

    static void caught(int[] lengths, int[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            try {
                lengths[i] = values[i];
            } catch (ArrayIndexOutOfBoundsException e) {
                lengths[0] = -1;
            }
        }
    }

    /** It never ends for 0. */
    static int steps(int x) {
        int count = 0;
        for (; x != 1; count++) {
            x = x % 2 == 0 ? x / 2 : 3 * x + 1;
        }
        return count;
    }

    static void endlessPastTheEnd(int[] counts, int[] values) {
        for (int i = 0; i < values.length; i++) { // @lift
            counts[i] = steps(values[i]);
        }
    }

    static int[] numbers(int length, int seed) {
        return length < 0 ? null : IntStream.range(0, length).map(i -> (i + seed) * 37 % 23).toArray();
    }

    static void attempt(int loop, int[] a, int[] b, int[] c, int from, int to) {
        String end = "";
        try {
            switch (loop) {
                case 0 -> add(a, b, c, from, to);
                case 1 -> clamp(a, b, from, to);
                case 2 -> someOf(a, b, c, from, to);
                case 3 -> withNeighbour(a, b, c, from, to);
                case 4 -> running(a, b, from, to);
                case 6 -> endlessPastTheEnd(a, b);
                default -> caught(a, b, from, to);
            }
        } catch (RuntimeException e) {
            end = e.getClass().getName();
        }
        System.out.println(loop + " " + Arrays.toString(a) + end);
    }

    public static void main(String[] args) {
        int[][] shapes = {{20, 20, 20, 0, 20}, {20, 20, 20, 3, 17}, {20, 20, 20, 5, 7}, {20, 20, 20, -2, 9},
            {12, 20, 20, 1, 20}, {20, 20, 19, 0, 20}, {20, 9, 20, 4, 20}, {-1, 20, 20, 0, 20}, {20, 20, -1, 1, 4}};
        IntStream.range(0, 6).forEach(loop -> {
            Arrays.stream(shapes).forEach(s -> attempt(loop, numbers(s[0], 1), numbers(s[1], 2), numbers(s[2], 3), s[3], s[4]));
            int[] same = numbers(20, 4);
            attempt(loop, numbers(20, 1), same, same, 0, 20);
            attempt(loop, same, same, numbers(20, 3), 0, 20);
        });
        attempt(6, new int[4], new int[] {3, 6, 7, 9}, null, 0, 0);
        attempt(6, new int[4], new int[] {3, 6, 7, 9, 27, 0, 0, 0}, null, 0, 0);
    }
}
