import java.math.*;
import java.util.*;
import java.util.stream.*;

/** A big number is squared only at a new maximum. */
public class BigSquareAtNewBest {
    static BigInteger best(int[] xs, BigInteger unit) {
        int best = -1; BigInteger value = BigInteger.ZERO;
        for (int x : xs) {
            if (x > best) { best = x; value = unit.multiply(unit).add(BigInteger.valueOf(x)); }
        }
        return value;
    }
    public static void main(String[] args) throws Exception {
        try {
            System.out.println(best(IntStream.range(0, 500_000).map(i -> 1_000_000 - i).toArray(), BigInteger.valueOf(7).pow(30_000)).bitLength());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
