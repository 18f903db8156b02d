import java.util.*;

// A returned HashMap has eight keys in one bucket. Its copy must have the same capacity, which shows after later puts.
public class ReturnedMapCapacity {
    static Map<Integer, Integer> blocks(int file) {
        Map<Integer, Integer> m = new HashMap<>();
        for (int b = 0; b < 8; b++) m.put(b * 4096, file + b);
        return m;
    }
    static List<Map<Integer, Integer>> index(int[] files) {
        List<Map<Integer, Integer>> out = new ArrayList<>();
        for (int f : files) { out.add(blocks(f)); }
        return out;
    }
    public static void main(String[] a) {
        Map<Integer, Integer> first = index(new int[] {1, 2, 3, 4}).get(0);
        first.put(17, 0); first.put(2, 0);
        System.out.println(first.keySet());
    }
}
