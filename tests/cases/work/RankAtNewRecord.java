import java.util.*;

/** A range of a sorted set is taken for each bid, but counted only at a new record. */
public class RankAtNewRecord {
    static long rank(int[] bids, TreeSet<Integer> book) {
        int best = -1, rank = 0;
        long unbeaten = 0;
        for (int bid : bids) {
            SortedSet<Integer> below = book.headSet(bid);
            if (below.isEmpty()) unbeaten++;
            if (bid > best) { best = bid; rank = below.size(); }
        }
        return rank * 1000L + unbeaten;
    }
    public static void main(String[] args) {
        TreeSet<Integer> book = new TreeSet<>();
        for (int i = 0; i < 100_000; i++) book.add(i);
        int[] bids = new int[4_000_000];
        for (int i = 0; i < bids.length; i++) bids[i] = 99_999 - i % 1000;
        System.out.println(rank(bids, book));
    }
}
