import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds the ranked entries of many small daily maps to one large map of totals. */
public class RankedEntriesIntoTotals {
    static void post(List<Map.Entry<Integer, Long>> ranked, Map<Integer, Long> totals) {
        for (Map.Entry<Integer, Long> entry : ranked) {
            totals.put(entry.getKey(), totals.getOrDefault(entry.getKey(), 0L) + entry.getValue());
        }
    }

    public static void main(String[] args) {
        Map<Integer, Long> totals = new HashMap<>();
        while (totals.size() < 300_000) {
            totals.put(totals.size(), 1L);
        }
        for (int day = 0; day < 20_000; day++) {
            Map<Integer, Long> daily = new HashMap<>(Map.of(day, 5L, day + 700, 9L, day + 9000, 2L));
            List<Map.Entry<Integer, Long>> ranked = new ArrayList<>(daily.entrySet());
            ranked.sort(Map.Entry.comparingByValue());
            post(ranked, totals);
        }
        System.out.println(totals.hashCode());
    }
}
