import java.util.ArrayList;
import java.util.List;

/** Works through a list in subList batches, and appends each to one long list of results. */
public class SubListBatchesIntoResults {
    static void keep(List<String> batch, List<String> results) {
        for (String id : batch) {
            if (!id.isEmpty()) {
                results.add(id);
            }
        }
    }

    public static void main(String[] args) {
        List<String> ids = new ArrayList<>();
        for (int i = 0; ids.size() < 4_000_000; i++) {
            ids.add("id" + i);
        }
        List<String> results = new ArrayList<>();
        for (int from = 0; from < ids.size(); from += 1000) {
            keep(ids.subList(from, from + 1000), results);
            if (from % 1_000_000 == 0) {
                System.out.println("at " + from);
            }
        }
        System.out.println(results.size() + " " + results.hashCode());
    }
}
