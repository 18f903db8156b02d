import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The loop reads its set of enums through an unmodifiable view. */
public class EnumSetBehindWrapper {
    enum Right { READ, WRITE, RUN, OWN }

    static int grant(List<Right> asked, Set<Right> granted, Set<Right> visible) {
        int fresh = 0;
        for (Right r : asked) { // @lift
            if (!visible.contains(r)) fresh++;
            granted.add(r);
        }
        return fresh;
    }

    public static void main(String[] a) {
        List<Right> asked = new ArrayList<>();
        for (int i = 0; i < 1000; i++) asked.add(Right.values()[i % 3]);
        Set<Right> granted = EnumSet.noneOf(Right.class);
        System.out.println(grant(asked, granted, Collections.unmodifiableSet(granted)) + " " + granted);
        System.out.println(grant(asked, EnumSet.noneOf(Right.class), new HashSet<>()));
    }
}
