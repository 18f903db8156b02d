// The exception for a duplicate calls toString, which reads an output.
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

public class SetOfQuotesDuplicate {
    static int seen;

    record Tag(int id) {
        public String toString() {
            return "tag" + id + "@" + seen;
        }
    }

    static List<String> run(int[] xs) {
        List<String> out = new ArrayList<>();
        for (int x : xs) {
            seen++;
            try {
                out.add("ok" + Set.of(new Tag(x), new Tag(x % 3)).size());
            } catch (IllegalArgumentException e) {
                out.add(e.getMessage());
            }
        }
        return out;
    }

    public static void main(String[] a) {
        System.out.println(run(new int[] {1, 5, 2, 7, 0, 1}));
    }
}
