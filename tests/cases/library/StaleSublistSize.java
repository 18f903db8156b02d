// The loop does not use the size that it asks for, but a sublist whose list has changed throws when asked.
import java.util.ArrayList;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.stream.IntStream;

public class StaleSublistSize {
    static long total(int[] xs, List<Integer> view) {
        long total = 0;
        for (int x : xs) { // @lift
            total += Math.min(x, 7);
            int size = view.size();
        }
        return total;
    }

    public static void main(String[] args) {
        List<Integer> all = new ArrayList<>(List.of(1, 2, 3));
        List<Integer> view = all.subList(0, 2);
        all.add(4);
        for (List<Integer> list : List.of(all, view, Collections.unmodifiableList(view))) {
            try {
                System.out.println(total(IntStream.range(0, 40).toArray(), list));
            } catch (ConcurrentModificationException e) {
                System.out.println("stale");
            }
        }
    }
}
