import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

// A returned map has a tree bucket that removals have thinned.
public class ReturnedThinTree {
    static Map<Integer, Integer> make(int id) {
        Map<Integer, Integer> blocks = new HashMap<>(64);
        for (int b = 0; b < 10; b++) {
            blocks.put(b * 1024, id);
        }
        for (int b = 6; b < 10; b++) {
            blocks.remove(b * 1024);
        }
        return blocks;
    }
    static List<Map<Integer, Integer>> all(int[] ids) {
        List<Map<Integer, Integer>> out = new ArrayList<>();
        for (int id : ids) {
            out.add(make(id));
        }
        return out;
    }
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> first = all(new int[] {0, 1, 2, 3}).get(0);
        first.put(512, 0);
        System.out.println(first.keySet());
    }
}
