import java.math.*;
import java.util.*;

/** A product is zero from its first factor on. */
public class ProductAfterZero {
    static BigInteger product(int[] xs) {
        BigInteger p = BigInteger.ONE;
        for (int x : xs) {
            p = p.multiply(BigInteger.valueOf(x));
        }
        return p;
    }
    public static void main(String[] args) throws Exception {
        int[] xs = new int[3000000]; Arrays.setAll(xs, i -> i); System.out.println(product(xs));
    }
}
