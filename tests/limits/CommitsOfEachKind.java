// Each loop's results fit in a heap of 104 MB, but not beside a plan's tables.
import java.util.*;

public class CommitsOfEachKind {
    static int set() {
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < 1_200_000; i++) seen.add(i);
        return seen.size();
    }

    static int list() {
        List<Integer> all = new LinkedList<>();
        for (int i = 0; i < 3_200_000; i++) all.add(i & 63);
        return all.size();
    }

    public static void main(String[] args) {
        System.out.println(set() + " " + list());
    }
}
