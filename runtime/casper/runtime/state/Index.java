package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.JoinIndex;
import java.util.Arrays;

/**
 * The inner side of a hash join: for each key, the positions that have it, in order.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Index extends Keys implements JoinIndex {
    private static final int FEW_MATCHES = 16;

    private int[] firsts = {};
    private int[] lasts = {};
    private final int[] nexts;
    private int positions;

    /** Null unless this is a stand-in on a worker. */
    private Matches remote;

    public Index(long count) {
        super(null, false);
        nexts = new int[Math.toIntExact(Math.max(count, 0))];
    }

    public int positions() {
        return nexts.length;
    }

    /** Adds the next row of the join's inner side, whose key has this slot. */
    public void append(int slot) {
        int position = positions++;
        nexts[position] = -1;
        if (firsts[slot] < 0) {
            firsts[slot] = position;
        } else {
            nexts[lasts[slot]] = position;
        }
        lasts[slot] = position;
    }

    /** Fails if one key has far more positions than this number of rows. */
    public void requireFewMatches(int rows) {
        long most = FEW_MATCHES * (rows + 1L);
        for (int slot = 0; slot < size(); slot++) {
            long matches = 0;
            for (int position = firsts[slot]; position >= 0; position = nexts[position]) {
                matches++;
            }
            if (matches > most) {
                throw new GuardFailed("a key has too many rows to search them before the loop's own join");
            }
        }
    }

    /** The first position with this key, or -1. */
    public int first(int key) {
        return remote == null ? firstOf(find(0, key)) : remote.first(key);
    }

    @Override
    public int first(Object key) {
        return remote == null ? firstOf(find(0, key)) : remote.first(key);
    }

    @Override
    public int next(int position) {
        return remote == null ? nexts[position] : remote.next(position);
    }

    /** Not API: only the support calls this. */
    @Override
    public JoinIndex standIn(Matches matches) {
        Index standIn = new Index(0);
        standIn.remote = matches;
        return standIn;
    }

    /** A key that is equal to another exactly if the numbers are {@code ==}. */
    public static Object number(double key) {
        return Double.isNaN(key) ? new Object() : Double.valueOf(key + 0.0);
    }

    private int firstOf(int slot) {
        return slot < 0 ? -1 : firsts[slot];
    }

    @Override
    void grow(int capacity) {
        firsts = Arrays.copyOf(firsts, capacity);
        lasts = Arrays.copyOf(lasts, capacity);
    }

    @Override
    void added(int slot) {
        firsts[slot] = -1;
    }
}
