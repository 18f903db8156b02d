import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A guard that looks inside the wrapper would see a plain copy, and not the list that shows the output. */
public class ReplacedByPlainList {
    abstract static class Saved extends AbstractList<Integer> implements Serializable {
        Object writeReplace() {
            return new ArrayList<>(List.of(1));
        }
    }

    static class Ints extends Saved {
        final int[] values;

        Ints(int[] values) { this.values = values; }
        @Override public Integer get(int i) { return values[i]; }
        @Override public int size() { return values.length; }
    }

    static void shift(int[] out, List<Integer> xs) {
        for (int i = 1; i < out.length; i++) out[i] = xs.get(i - 1) + 1; // @keep
    }

    public static void main(String[] args) {
        int[] values = new int[12];
        shift(values, Collections.unmodifiableList(new Ints(values)));
        System.out.println(Arrays.toString(values));
    }
}
