import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

// A HashMap doubles its threshold, so with load factor 0.8 it is 24 and not 25 at 32 buckets.
public class LoadFactorDrift {
    static void apply(int[] codes, Map<Integer, Integer> stock) {
        for (int c : codes) {
            if (c < 0) {
                stock.put(-c, 0);
            } else {
                stock.merge(c, 1, Integer::sum);
            }
        }
    }
    public static void main(String[] args) throws Exception {
        for (int keys = 24; keys <= 27; keys++) {
            Map<Integer, Integer> stock = new HashMap<>(16, 0.8f);
            IntStream.range(0, keys).forEach(i -> stock.merge(i * 5, 1, Integer::sum));
            apply(new int[] {5, -10, 15, -20}, stock);
            System.out.println(stock.keySet());
        }
    }
}
