// Twenty translations would make main too large for the JIT, and its hot loop would then be interpreted.
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

public class HugeMethod {
    public static void main(String[] args) throws Exception {
        List<String> words = new ArrayList<>(List.of("a", "bb", "ccc", "bb"));
        Map<String, Integer> m0 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m0.merge(w, 1, Integer::sum);
        }
        System.out.println(m0);
        Map<String, Integer> m1 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m1.merge(w, 2, Integer::sum);
        }
        System.out.println(m1);
        Map<String, Integer> m2 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m2.merge(w, 3, Integer::sum);
        }
        System.out.println(m2);
        Map<String, Integer> m3 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m3.merge(w, 4, Integer::sum);
        }
        System.out.println(m3);
        Map<String, Integer> m4 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m4.merge(w, 5, Integer::sum);
        }
        System.out.println(m4);
        Map<String, Integer> m5 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m5.merge(w, 6, Integer::sum);
        }
        System.out.println(m5);
        Map<String, Integer> m6 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m6.merge(w, 7, Integer::sum);
        }
        System.out.println(m6);
        Map<String, Integer> m7 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m7.merge(w, 8, Integer::sum);
        }
        System.out.println(m7);
        Map<String, Integer> m8 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m8.merge(w, 9, Integer::sum);
        }
        System.out.println(m8);
        Map<String, Integer> m9 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m9.merge(w, 10, Integer::sum);
        }
        System.out.println(m9);
        Map<String, Integer> m10 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m10.merge(w, 11, Integer::sum);
        }
        System.out.println(m10);
        Map<String, Integer> m11 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m11.merge(w, 12, Integer::sum);
        }
        System.out.println(m11);
        Map<String, Integer> m12 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m12.merge(w, 13, Integer::sum);
        }
        System.out.println(m12);
        Map<String, Integer> m13 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m13.merge(w, 14, Integer::sum);
        }
        System.out.println(m13);
        Map<String, Integer> m14 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m14.merge(w, 15, Integer::sum);
        }
        System.out.println(m14);
        Map<String, Integer> m15 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m15.merge(w, 16, Integer::sum);
        }
        System.out.println(m15);
        Map<String, Integer> m16 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m16.merge(w, 17, Integer::sum);
        }
        System.out.println(m16);
        Map<String, Integer> m17 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 2) m17.merge(w, 18, Integer::sum);
        }
        System.out.println(m17);
        Map<String, Integer> m18 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 0) m18.merge(w, 19, Integer::sum);
        }
        System.out.println(m18);
        Map<String, Integer> m19 = new TreeMap<>();
        for (String w : words) {
            if (w.length() > 1) m19.merge(w, 20, Integer::sum);
        }
        System.out.println(m19);
        long x = 1, y = 2;
        for (int i = 0; i < 300_000_000; i++) {
            x ^= x << 13;
            y += x ^ (y >>> 7);
            x += i;
        }
        System.out.println(x + y);
    }
}
