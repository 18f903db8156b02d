import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A subclass of BigDecimal overrides add. */
public class BigSubclassAdd {
    static List<BigDecimal> data() {
        List<BigDecimal> l = new ArrayList<>();
        int i = 0;
        while (l.size() < 1000) l.add(BigDecimal.valueOf(1001 + 7 * i++, 3));
        return l;
    }

    static class Money extends BigDecimal {
        Money(String s) {
            super(s);
        }

        @Override
        public BigDecimal add(BigDecimal o) {
            return new Money(super.add(o).setScale(2, RoundingMode.DOWN).toString());
        }
    }

    static BigDecimal run(BigDecimal start, List<BigDecimal> xs) {
        BigDecimal t = start;
        for (BigDecimal x : xs) {
            t = t.add(x);
        }
        return t;
    }

    public static void main(String[] a) {
        System.out.println(run(new Money("0"), data()));
    }
}
