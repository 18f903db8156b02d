import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A big product is needed only at a new best, in a loop that also has a small inner loop. */
public class ProductBesideInnerLoop {
    record Bid(int[] marks, BigInteger key) {}

    static String best(List<Bid> bids) {
        int top = -1;
        BigInteger seal = BigInteger.ZERO;
        for (Bid bid : bids) {
            int score = 0;
            for (int mark : bid.marks()) {
                score += mark;
            }
            if (score > top) {
                top = score;
                seal = bid.key().multiply(bid.key());
            }
        }
        return top + " " + seal.bitLength();
    }

    public static void main(String[] args) {
        BigInteger key = BigInteger.valueOf(7).pow(40_000);
        List<Bid> bids = new ArrayList<>(Collections.nCopies(4_000_000, new Bid(new int[] {1, 2}, key)));
        System.out.println(best(bids));
    }
}
