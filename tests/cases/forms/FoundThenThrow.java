import java.util.stream.IntStream;

/** An inner loop's counter is copied just before a jump past that loop's end. */
public class FoundThenThrow {
    static long f(int[][] rows) {
        long sum = 0;
        for (int[] row : rows) { // @lift
            int r;
            int at;
        found:
            {
                for (int j = 0; j < row.length; j++) {
                    int c = row[j] * 3;
                    if (c > 10) {
                        r = c;
                        at = j;
                        break found;
                    }
                }
                throw new IllegalStateException();
            }
            sum += r * 100 + at + row[at];
        }
        return sum;
    }

    public static void main(String[] z) {
        System.out.println(f(IntStream.range(0, 60).mapToObj(i -> new int[] {i % 5, i % 7, 9, 11}).toArray(int[][] ::new)));
    }
}
