import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** An inner loop's iterator comes from an expression with an effect, which must run once. */
public class IteratorSourceTwice {
    static long firstRows(List<List<List<Integer>>> pages) {
        long sum = 0;
        for (List<List<Integer>> page : pages) {
            Deque<List<Integer>> rows = new ArrayDeque<>(page);
            Iterator<Integer> it = rows.poll().iterator();
            while (it.hasNext()) {
                sum += it.next();
            }
        }
        return sum;
    }

    int cursor;

    long byCursor(List<List<Integer>> rows, int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) {
            Iterator<Integer> it = rows.get(cursor++).iterator();
            while (it.hasNext()) {
                sum += it.next();
            }
        }
        return sum;
    }

    public static void main(String[] a) {
        List<List<List<Integer>>> pages = new ArrayList<>();
        List<List<Integer>> rows = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            pages.add(List.of(List.of(1, 2), List.of(1000, i)));
            rows.add(List.of(i, 1));
        }
        System.out.println(firstRows(pages));
        IteratorSourceTwice t = new IteratorSourceTwice();
        System.out.println(t.byCursor(rows, 40) + " " + t.cursor);
    }
}
