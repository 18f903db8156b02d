import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The keys of a sorted map compare by an id, while their hash walks a long list. */
public class SortedByIdHashedByBody {
    record Plan(int id, List<Integer> steps) implements Comparable<Plan> {
        public int compareTo(Plan other) {
            return Integer.compare(id, other.id);
        }

    }

    static Map<Plan, Integer> count(Plan[] uses) {
        Map<Plan, Integer> counts = new TreeMap<>();
        for (Plan plan : uses) {
            counts.merge(plan, 1, Integer::sum);
        }
        return counts;
    }

    public static void main(String[] args) {
        List<Integer> steps = new ArrayList<>(Collections.nCopies(1_000_000, 7));
        Plan[] uses = new Plan[2_000_000];
        Arrays.setAll(uses, i -> new Plan(i % 5, steps));
        System.out.println(count(uses).values());
    }
}
