package casper.runtime.state;

import java.util.Arrays;

/** The inner side of a hash join: for each key, the positions that have it, in order. */
public final class Index extends Keys {
    private int[] firsts = {};
    private int[] lasts = {};
    private final int[] nexts;
    private int positions;

    public Index(long count) {
        super(null, false);
        nexts = new int[Math.toIntExact(Math.max(count, 0))];
    }

    public int positions() {
        return nexts.length;
    }

    /** Gives the next position the key of this slot. */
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

    /** The first position with this key, or -1. */
    public int first(int key) {
        return firstOf(find(0, key));
    }

    public int first(Object key) {
        return firstOf(find(0, key));
    }

    /** The next position with the same key, or -1. */
    public int next(int position) {
        return nexts[position];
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
