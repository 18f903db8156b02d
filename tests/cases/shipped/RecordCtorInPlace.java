// A record's constructor changes its argument, so it must not run again on the driver.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

public class RecordCtorInPlace {
    record Running(int[] totals) {
        Running {
            totals[1] += totals[0];
            totals[2] += totals[1];
        }
    }

    static List<Running> all(int[] xs) {
        List<Running> out = new ArrayList<>();
        for (int x : xs) out.add(new Running(new int[] {x, x + 1, x + 2}));
        return out;
    }

    public static void main(String[] args) {
        System.out.println(all(new int[] {1, 2, 3, 4}).stream().map(r -> Arrays.toString(r.totals())).toList());
    }
}
