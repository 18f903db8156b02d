// Names that generated code would use are taken by a label, a type parameter or an import, or have a `$` in them.
import java.awt.geom.Point2D.Double;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

class Price$List {
    static final class Entry {
        final int[] prices;

        Entry(int... prices) {
            this.prices = prices;
        }

        static void firstPrices(Entry[] entries, int[] out) {
            for (int i = 0; i < entries.length; i++) { // @lift
                out[i] = entries[i].prices[0];
            }
        }
    }
}

public class TakenNames {
    static double sum;

    static int labelled(int[] xs) {
        int total = 0;
        for (int x : xs) { // @lift
            translated:
            for (int j = 0; j < 3; j++) {
                if (j == x) break translated;
                total += j;
            }
        }
        return total;
    }

    static <Key extends Comparable<Key>, Throwable> int generic(int[] xs) {
        int total = 0;
        for (int x : xs) total += x; // @lift
        return total;
    }

    static <Object> List<Object> copy(List<Object> items) {
        List<Object> copy = new ArrayList<>();
        for (Object item : items) copy.add(item); // @lift
        return copy;
    }

    static void imported(int[] xs) {
        for (int x : xs) sum += x; // @lift
    }

    public static void main(String[] args) {
        int[] xs = {1, 2, 3, 4};
        imported(xs);
        System.out.println(labelled(xs) + " " + TakenNames.<String, String>generic(xs) + " " + copy(List.of(1, 2)) + " " + sum);
        int[] out = new int[2];
        Price$List.Entry.firstPrices(new Price$List.Entry[] {new Price$List.Entry(3), new Price$List.Entry(4)}, out);
        System.out.println(Arrays.toString(out));
    }
}
