import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** A subclass of a big number overrides compareTo. */
public class BigSubclassCompare {
    static class Magnitude extends BigInteger {
        Magnitude(long v) {
            super(Long.toString(v));
        }

        @Override
        public int compareTo(BigInteger o) {
            return Long.compare(Math.abs(longValue()), Math.abs(o.longValue()));
        }
    }

    static int run(List<BigInteger> xs, BigInteger limit) {
        int n = 0;
        for (BigInteger x : xs) {
            if (x.compareTo(limit) > 0) n++;
        }
        return n;
    }

    public static void main(String[] a) {
        List<BigInteger> l = new ArrayList<>();
        while (l.size() < 1000) l.add(new Magnitude(l.size() - 500));
        System.out.println(run(l, BigInteger.valueOf(100)));
    }
}
