import java.util.*;
import java.util.stream.*;

/** A header's call is made once, also when the plan gives up and the original loop runs. */
public class HeaderCalls {
    static List<String> load(int n) {
        return IntStream.range(0, n).mapToObj(i -> i == 7 ? "seven" : "" + i).collect(Collectors.toList());
    }

    static int firstLong(String text) {
        return (int) Arrays.stream(text.split(" ")).takeWhile(word -> word.length() < 3).count();
    }

    static long enhanced(int n) {
        long sum = 0;
        for (String row : load(n)) sum += Integer.parseInt(row); // @lift
        return sum;
    }

    static long iterated(int n) {
        long sum = 0;
        for (Iterator<String> rows = load(n).iterator(); rows.hasNext(); ) sum += Integer.parseInt(rows.next()); // @lift
        return sum;
    }

    static List<Integer> called(int n) {
        List<Integer> all = new ArrayList<>();
        load(n).forEach(row -> all.add(Integer.parseInt(row))); // @lift
        return all;
    }

    static int counted(String text, int[] xs) {
        int sum = 0;
        for (int i = firstLong(text); i < xs.length; i++) sum += 100 / xs[i]; // @lift
        return sum;
    }

    static int depth(int[] xs, int left) {
        int sum = 0;
        for (int x : xs) sum += x; // @keep
        return left == 0 ? sum : deeper(xs, left);
    }

    static int deeper(int[] xs, int left) {
        return 1 + depth(xs, left - 1);
    }

    static void show(java.util.function.Supplier<Object> call) {
        try {
            System.out.println(call.get());
        } catch (RuntimeException e) {
            System.out.println(e.getClass());
        }
    }

    public static void main(String[] args) {
        for (int n : new int[] {0, 5, 9}) {
            show(() -> enhanced(n));
            show(() -> iterated(n));
            show(() -> called(n));
            show(() -> counted(n == 0 ? null : "a bb ccc", new int[] {0, 0, 5, 9 - n, 2}));
        }
        show(() -> depth(new int[] {1, 2}, 5));
    }
}
