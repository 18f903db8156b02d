// Many read-only wrappers show one large map.
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

public class WrappersOfOneMap {
    static int weight(Map<String, Integer> weights) {
        int w = 0;
        for (Map.Entry<String, Integer> e : weights.entrySet()) w = 31 * w + e.getValue();
        return w;
    }

    static final class User {
        int score;
        Map<Integer, Integer> prices;
        Map<String, Integer> weights;
    }

    static long total(Map<Integer, User> users) {
        long s = 0;
        for (Map.Entry<Integer, User> e : users.entrySet()) s += e.getValue().score * weight(e.getValue().weights);
        return s;
    }

    public static void main(String[] x) {
        Map<Integer, Integer> prices = new HashMap<>();
        IntStream.range(0, 40000).forEach(i -> prices.put(i, i));
        Map<String, Integer> weights = Map.of("a", 2);
        Map<Integer, User> users = new HashMap<>();
        IntStream.range(0, 8000).forEach(k -> {
            User u = new User();
            u.score = k;
            u.weights = weights;
            u.prices = Collections.unmodifiableMap(prices);
            users.put(k, u);
        });
        System.out.println(total(users));
    }
}
