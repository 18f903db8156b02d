// The rows of an int[][] are hashed as Objects.
import java.util.ArrayList;
import java.util.List;

public class CovariantRowHash {
    static List<Integer> hashes(Object[] cells) {
        List<Integer> out = new ArrayList<>();
        for (Object cell : cells) out.add(cell.hashCode());
        return out;
    }

    public static void main(String[] args) {
        int[][] rows = {{1}, {2}, {3}};
        System.out.println(hashes(rows).get(0) == rows[0].hashCode());
    }
}
