// Keys of many classes, with null and NaN among them, go through a shuffle.
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

public class ShuffledOddKeys {
    static Map<Object, Integer> count(List<Object> keys) {
        Map<Object, Integer> out = new LinkedHashMap<>();
        for (Object key : keys) out.merge(key, 1, Integer::sum);
        return out;
    }

    enum Colour { RED, GREEN }

    public static void main(String[] args) {
        System.setProperty("casper.shuffle.keys", "1");
        List<Object> keys = IntStream.range(0, 3000).<Object>mapToObj(i -> switch (i % 7) {
            case 0 -> null;
            case 1 -> i % 2 == 0 ? Double.NaN : -0.0;
            case 2 -> (long) (i % 300);
            case 3 -> i % 300;
            case 4 -> Colour.values()[i % 2];
            case 5 -> i % 2 == 0 ? List.of(i % 5) : new ArrayList<>(List.of(i % 5));
            default -> "s" + i % 400;
        }).collect(Collectors.toList());
        Map<Object, Integer> out = count(keys);
        System.out.println(out);
        System.out.println(out.keySet().stream().allMatch(k -> keys.get(keys.indexOf(k)) == k));
        System.clearProperty("casper.shuffle.keys");
    }
}
