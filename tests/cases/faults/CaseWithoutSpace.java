import java.util.Arrays;
import java.util.List;

/** In code that is kept as the user's text, a label's constant stays apart from the word `case`. */
public class CaseWithoutSpace {
    static long weigh(List<int[]> rows) {
        long total = 0;
        for (int[] row : rows) { // @lift
            total += Arrays.stream(row).map(value -> {
                int weight;
                switch (value % 4) {
                    case 0:
                    case(1): weight = 100; break;
                    case+2: weight = 10; break;
                    default: weight = 1;
                }
                return weight;
            }).sum();
        }
        return total;
    }

    public static void main(String[] args) {
        System.out.println(weigh(List.of(new int[] {0, 1}, new int[] {2, 3}, new int[] {5, 6, 7}, new int[] {9})));
    }
}
