// The generated block must compile, and leave in the right way, wherever a loop can stand.
import java.util.*;
import java.util.function.*;

public class Placement<T extends Comparable<T>> {
    static final class Math {
        static int max(int a, int b) {
            return 0;
        }
    }

    interface Sums {
        default long total(int[] xs) {
            long total = 0;
            for (int x : xs) total += x; /* stays */ return total; // @lift
        }
    }

    private final List<T> kept = new ArrayList<>();
    private int seen;

    Placement(Collection<? extends T> items) {
        for (T item : items) { // @lift
            kept.add(item);
            seen++;
        }
    }

    static <K, V extends Number> Map<K, List<V>> index(List<? extends Map.Entry<K, V>> pairs) {
        Map<K, List<V>> index = new LinkedHashMap<>();
        for (Map.Entry<K, V> pair : pairs) { // @lift
            index.computeIfAbsent(pair.getKey(), key -> new ArrayList<>()).add(pair.getValue());
        }
        return index;
    }

    @SuppressWarnings("rawtypes")
    static int raw(List items) {
        int strings = 0;
        for (Object item : items) { // @lift
            if (item instanceof String) strings += ((String) item).length();
        }
        return strings;
    }

    static int hidden(int[] xs, int casper, int java, int Integer, int run, int slice, int part) {
        int translated = 0;
        for (int x : xs) { // @lift
            if (x + casper + java + Integer + run + slice + part > translated) translated = x + casper + java + Integer + run + slice + part;
        }
        return translated;
    }

    static String branches(int[][] rows, boolean up) {
        int sum = 0;
        outer:
        for (int[] row : rows) {
            System.out.print("row ");
            if (up)
                for (int x : row) // @lift
                    if (x < 0) continue outer;
                    else if (x > 99) break outer;
                    else sum += x;
            else
                sum--;
            sum *= 2;
        }
        return "" + sum;
    }

    static String text(List<String> words) {
        String größe = "";
        for (String word : words) { // @lift
            größe += word + "*/ \\u000a {{ x }} \"\n\u00e9\ud800</script>" + '\'' + word.length() + 1;
        }
        return größe.replace('\ud800', '?');
    }

    static int block(List<String> words) {
        int count = 0;
        for (String word : words) { // @lift
            if (word.matches("""
                    a.*
                      |b""".replace("\n  ", ""))) count++;
        }
        return count;
    }

    public static void main(String[] args) {
        int[] xs = {3, -1, 4, 1, 5};
        System.out.println(new Sums() {}.total(xs));
        Placement<String> placement = new Placement<>(new TreeSet<>(List.of("b", "a", "c")));
        System.out.println(placement.kept + " " + placement.seen);
        System.out.println(index(List.of(Map.entry("x", 1), Map.entry("y", 2), Map.entry("x", 3))));
        System.out.println(raw(Arrays.asList("ab", 1, null, "c")));
        System.out.println(hidden(xs, 1, 2, 3, 4, 5, 6));
        System.out.println(branches(new int[][] {{1, 2, 3}, {4, -1, 9}, {5, 100, 6}, {7}}, true));
        System.out.println(text(List.of("a", "bb", "c")) + block(List.of("ab", "b", "c")));
        IntFunction<Long> inLambda = n -> switch (n) {
            case 0 -> 0L;
            default -> {
                long squares = 0;
                for (long i = -n; i <= 3L * n; i += 2) squares += i * i; // @lift
                yield squares;
            }
        };
        System.out.println(inLambda.apply(9));
    }
}
