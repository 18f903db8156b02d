import java.math.*;
import java.util.*;

/** The exit depends on an order that disagrees with `equals`. */
public class CaseBlindExit {
    static int firstRepeat(Set<BigDecimal> seen, int period) {
        for (int i = 0; i < Integer.MAX_VALUE; i++) { // @lift
            BigDecimal v = BigDecimal.valueOf(0, i % period);
            if (!seen.add(v)) return i;
        }
        return -1;
    }
    public static void main(String[] a) {
        System.out.println(firstRepeat(new HashSet<>(), 100));
        System.out.println(firstRepeat(new TreeSet<>(), Integer.MAX_VALUE));
    }
}
