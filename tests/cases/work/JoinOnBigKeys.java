import java.math.*;
import java.util.*;

/** A join compares huge numbers, which an index would hash. */
public class JoinOnBigKeys {
    static long join(BigInteger[] as, BigInteger[] bs) {
        long n = 0;
        for (BigInteger a : as) {
            for (BigInteger b : bs) {
                if (a.equals(b)) n++;
            }
        }
        return n;
    }

    public static void main(String[] args) {
        try {
BigInteger[] as = new BigInteger[2000000], bs = new BigInteger[20]; Arrays.fill(as, BigInteger.ONE.shiftLeft(2000000)); Arrays.setAll(bs, BigInteger::valueOf);
System.out.println(join(as, bs));
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
