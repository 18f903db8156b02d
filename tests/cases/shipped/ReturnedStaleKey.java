// A key changes after it is put in a table that the loop returns.
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

public class ReturnedStaleKey {
    static Set<List<Integer>> seen(int start) {
        List<Integer> path = new ArrayList<>();
        Set<List<Integer>> seen = new HashSet<>();
        seen.add(path);
        path.add(start);
        return seen;
    }

    static List<Set<List<Integer>>> all(int[] starts) {
        List<Set<List<Integer>>> all = new ArrayList<>();
        for (int start : starts) all.add(seen(start));
        return all;
    }

    public static void main(String[] args) {
        System.out.println(all(new int[] {5, 6, 7}).get(0).contains(List.of(5)));
    }
}
