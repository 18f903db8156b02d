// An array store tests the class of a collection that has a stand-in.
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

public class StoredStandIn {
    static int fits(Object value) {
        Object[] slot = new LinkedHashMap<?, ?>[1];
        try {
            slot[0] = value;
            return 1;
        } catch (ArrayStoreException e) {
            return 0;
        }
    }

    static int ordered(List<Map<String, Integer>> maps) {
        int n = 0;
        for (Map<String, Integer> map : maps) n += fits(map);
        return n;
    }

    public static void main(String[] args) {
        System.out.println(ordered(List.of(new HashMap<>(Map.of("a", 1)), new LinkedHashMap<>(Map.of("b", 2)))));
    }
}
