import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

// A returned HashMap that was never written is sized by a later putAll.
public class ReturnedUnusedMap {
    static final class Order {
        final int id;
        final Map<Integer, Integer> extras = new HashMap<>();
        Order(int id) {
            this.id = id;
        }
    }
    static List<Order> open(int[] ids) {
        List<Order> out = new ArrayList<>();
        for (int id : ids) {
            out.add(new Order(id));
        }
        return out;
    }
    public static void main(String[] args) throws Exception {
        Order first = open(new int[] {1, 2, 3, 4}).get(0);
        first.extras.putAll(new TreeMap<>(Map.of(2, 0, 9, 0, 12, 0)));
        System.out.println(first.extras.keySet());
    }
}
