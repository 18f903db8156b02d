// A key set is compared by identity with the one that its map gives.
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

public class OwnKeySet {
    record Shelf(Map<String, Integer> stock, Set<String> names) {}

    static boolean isLive(Shelf shelf) { return shelf.names() == shelf.stock().keySet(); }

    static int live(List<Shelf> shelves) {
        int n = 0;
        for (Shelf shelf : shelves) if (isLive(shelf)) n++;
        return n;
    }

    public static void main(String[] args) {
        Map<String, Integer> stock = new HashMap<>(Map.of("a", 1, "b", 2));
        System.out.println(live(List.of(new Shelf(stock, stock.keySet()), new Shelf(stock, Set.of("a")))));
    }
}
