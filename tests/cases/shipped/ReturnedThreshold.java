import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

// A returned set with load factor 0.8 has grown, so its threshold is 24 and not 25.
public class ReturnedThreshold {
    static Set<Integer> make(int id) {
        Set<Integer> seats = new HashSet<>(16, 0.8f);
        for (int i = 0; i < 24; i++) {
            seats.add(i * 5 + id);
        }
        return seats;
    }
    static List<Set<Integer>> all(int[] ids) {
        List<Set<Integer>> out = new ArrayList<>();
        for (int id : ids) {
            out.add(make(id));
        }
        return out;
    }
    public static void main(String[] args) throws Exception {
        Set<Integer> first = all(new int[] {0, 1, 2, 3}).get(0);
        first.add(1);
        System.out.println(first);
    }
}
