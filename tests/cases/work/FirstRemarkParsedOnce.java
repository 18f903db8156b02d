import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Only the first row of each key has its remark parsed, with a handler for bad text. */
public class FirstRemarkParsedOnce {
    static double rate(String s) {
        try {
            return Double.parseDouble(s.replace(",", "").toUpperCase());
        } catch (NumberFormatException e) {
            return -1;
        }
    }
    static Map<Integer, Double> run(int[] keys, String[] notes) {
        Map<Integer, Double> m = new TreeMap<>();
        for (int k : keys) {
            if (!m.containsKey(k)) {
                m.put(k, rate(notes[k]));
            }
        }
        return m;
    }
    public static void main(String[] args) {
        int[] keys = new int[10000000];
        Arrays.setAll(keys, i -> i & 1);
        System.out.println(run(keys, new String[] {"n/a", "1,200"}));
        System.out.println(run(keys, new String[] {"see note, ".repeat(40), "1,200"}));
    }
}
