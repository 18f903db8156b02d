// A constructor runs the loop before it sets a final field.
import java.util.ArrayList;
import java.util.List;

public class FinalSetLater {
    static final class Entry {
        final int number;

        Entry(List<Entry> all) {
            all.add(this);
            number = highest(all) + 1;
        }

        Entry(int n) {
            number = n;
        }
    }

    static int highest(List<Entry> all) {
        int m = 0;
        for (Entry e : all) m = Math.max(m, e.number);
        return m;
    }

    public static void main(String[] x) {
        List<Entry> all = new ArrayList<>();
        for (int i = 1; i <= 100; i++) all.add(new Entry(i));
        System.out.println(new Entry(all).number);
        System.out.println(highest(all));
    }
}
