import java.util.*;
import java.util.function.*;

/** A helper runs a lambda of the loop and keeps the message of what it throws. */
public class AttemptReportsNull {
    static final class Row { final String name; final String zone; Row(String n, String z) { name = n; zone = z; } }
    final Map<String, String> regions = new HashMap<>(Map.of("n", "north", "s", "south"));
    String[] aliases;
    static String attempt(Supplier<String> work) {
        try { return work.get(); } catch (RuntimeException e) { return "failed: " + e.getMessage(); }
    }
    List<String> labels(List<Row> rows) {
        List<String> out = new ArrayList<>();
        for (Row row : rows) {
            out.add(attempt(() -> row.name.trim() + "@" + (row.zone.isEmpty() ? aliases[0] : regions.get(row.zone))));
        }
        return out;
    }
    public static void main(String[] args) {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < 12; i++) rows.add(new Row(i == 4 ? null : " r" + i, i == 7 ? "" : i % 2 == 0 ? "n" : "s"));
        new AttemptReportsNull().labels(rows).forEach(System.out::println);
    }
}
