// An enum constant is hashed after a method has widened it to Object.
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

public class WidenedEnumHash {
    enum Colour { RED, GREEN, BLUE }

    record Item(Colour colour, int n) { Object key() { return n >= 0 ? colour : "none"; } }

    static int spread(Object key) { int h = key.hashCode(); return h ^ h >>> 16; }

    static List<Integer> hashes(List<Item> items) {
        List<Integer> out = new ArrayList<>();
        for (Item item : items) out.add(spread(item.key()));
        return out;
    }

    public static void main(String[] args) {
        List<Item> items = IntStream.range(0, 30).mapToObj(i -> new Item(Colour.values()[i % 3], i)).toList();
        System.out.println(hashes(items).get(0) == spread(Colour.RED));
    }
}
