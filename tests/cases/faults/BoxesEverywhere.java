// Each kind of box as an input, an element, a field, a call's result, a key and a stored value.
import java.util.*;

public class BoxesEverywhere {
    static Long offset = 5L;
    Short floor = 2;

    static int inputs(int[] xs, Boolean on, Byte b, Short s, Character c, Integer i, Long l, Float f, Double d) {
        int n = 0;
        for (int x : xs) { // @lift
            if (on && x > b && x > s && x < c && x != i && x < l && x > f && x < d) n++;
        }
        return n;
    }

    long fields(List<Byte> bytes, Map<Byte, Character> marks) {
        long total = 0;
        for (Byte b : bytes) { // @lift
            if (b > floor) total += b + offset + marks.get(b);
        }
        return total;
    }

    static Float stored(int[] xs, Float high, Float low) {
        Float last = null;
        for (int x : xs) last = x > 2 ? high : low; // @lift
        return last;
    }

    static Map<Character, Long> keyed(int[] xs, Character key, Long step) {
        Map<Character, Long> sums = new TreeMap<>();
        for (int x : xs) sums.merge(key, step, Long::sum); // @lift
        return sums;
    }

    static String show(java.util.function.Supplier<Object> call) {
        try {
            return String.valueOf(call.get());
        } catch (NullPointerException e) {
            return "NullPointerException";
        }
    }

    public static void main(String[] args) {
        int[] xs = {1, 2, 3, 4, 5, 6, 7};
        for (Integer i : new Integer[] {4, null}) {
            System.out.println(show(() -> inputs(xs, true, (byte) 1, (short) 2, 'a', i, 7L, 0.5f, 6.5)));
        }
        List<Byte> bytes = List.of((byte) 1, (byte) 3, (byte) 3);
        System.out.println(show(() -> new BoxesEverywhere().fields(bytes, Map.of((byte) 3, 'x'))));
        System.out.println(show(() -> new BoxesEverywhere().fields(bytes, Map.of())));
        System.out.println(stored(xs, 1.5f, null) + " " + stored(xs, null, 2.5f));
        System.out.println(show(() -> keyed(xs, 'k', 3L)) + " " + show(() -> keyed(xs, 'k', null)));
    }
}
