import java.util.*;

/** A HashMap with 13 keys from merge is full, and grows at the next merge but not at other calls. */
public class FullMapLastCall {
    static Map<Integer, Integer> counted(int[] codes) {
        Map<Integer, Integer> m = new HashMap<>();
        for (int c : codes) {
            if (c < 0) m.computeIfPresent(-c, (k, n) -> n + 1);
            else m.merge(c, 1, Integer::sum);
        }
        return m;
    }
    static Map<Integer, Integer> tested(int[] codes) {
        Map<Integer, Integer> m = new HashMap<>();
        for (int c : codes) { // @lift
            if (!m.containsKey(c)) m.merge(c, 1, Integer::sum);
        }
        return m;
    }
    static Map<Integer, String> named(int[] codes) {
        Map<Integer, String> m = new HashMap<>();
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> "c" + k);
        }
        return m;
    }
    public static void main(String[] args) {
        for (int keys = 12; keys <= 14; keys++) {
            for (int more = 0; more < 6; more++) {
                int added = keys;
                int[] codes = java.util.stream.IntStream.range(0, keys + more).map(i -> i < added ? 5 * i : 5 * (i - added + 1)).toArray();
                int[] undone = java.util.stream.IntStream.range(0, codes.length).map(i -> i < added ? codes[i] : -codes[i]).toArray();
                System.out.println(counted(undone).keySet() + " " + tested(codes).keySet() + " " + named(codes).keySet());
            }
        }
    }
}
