import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A method that returns its varargs makes a new array at each call. */
public class VarargsRows {
    static int[] ints(int... values) {
        return values;
    }

    static void fill(int n, List<int[]> low, List<int[]> high) {
        for (int i = 0; i < n; i++) {
            low.add(ints(i, 0));
            high.add(ints(i, 0));
        }
    }

    static void blank(String[][] table) {
        for (int i = 0; i < table.length; i++) {
            table[i] = row("", "");
        }
    }

    static String[] row(String... cells) {
        return cells;
    }

    static void both(int n, List<int[]> all, Map<Integer, int[]> byId) {
        for (int i = 0; i < n; i++) {
            int[] a = ints(i, 0);
            int[] b = ints(i, 0);
            all.add(a);
            byId.put(i, b);
        }
    }

    public static void main(String[] x) {
        List<int[]> low = new ArrayList<>(), high = new ArrayList<>();
        fill(1000, low, high);
        low.get(7)[1] = 5;
        System.out.println(Arrays.toString(high.get(7)));
        String[][] t = new String[1000][];
        blank(t);
        t[0][0] = "x";
        System.out.println(Arrays.toString(t[1]));
        List<int[]> all = new ArrayList<>();
        Map<Integer, int[]> byId = new HashMap<>();
        both(1000, all, byId);
        all.get(7)[1] = 5;
        System.out.println(Arrays.toString(byId.get(7)));
    }
}
