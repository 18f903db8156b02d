import java.util.*;
import java.util.stream.*;

/** Very many rows are views, and very many lists are changed. */
public class ViewsTimesGroups {
    static Map<String, List<String>> group(List<List<String>> rows) {
        Map<String, List<String>> by = new HashMap<>();
        for (List<String> row : rows) { // @lift
            by.computeIfAbsent(row.get(0), k -> new ArrayList<>()).add(row.get(1));
        }
        return by;
    }
    static void append(List<List<String>> rows, Map<String, List<String>> by) {
        for (List<String> row : rows) { // @lift
            by.get(row.get(0)).add(row.get(1));
        }
    }
    public static void main(String[] args) throws Exception {
        try {
            List<List<String>> rows = IntStream.range(0, 200_000).mapToObj(i -> Arrays.asList("k" + i % 50_000, "v" + i)).collect(Collectors.toList());
            Map<String, List<String>> by = group(rows);
            System.out.println(by.get("k7"));
            append(rows, by);
            System.out.println(by.get("k7"));
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
