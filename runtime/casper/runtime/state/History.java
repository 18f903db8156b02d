package casper.runtime.state;

import java.util.Arrays;

/** The values that cells had before each slice, for a later pass that reads them. */
final class History {
    /**
     * For each slot, its newest entry plus one, or 0. Each entry links to the slot's previous one through
     * {@code older}.
     */
    private int[] newest = {};

    private int[] older = new int[8];
    private int[] slices = new int[8];
    private long[] bits = new long[8];
    private Object[] objects = new Object[8];
    private int size;

    /** Notes the value that this slice is about to replace. */
    void replace(int slot, int slice, long oldBits, Object oldObject) {
        if (slot >= newest.length) {
            newest = Arrays.copyOf(newest, 2 * slot + 1);
        }
        if (newest[slot] > 0 && slices[newest[slot] - 1] == slice) {
            return;
        }
        if (size == older.length) {
            older = Arrays.copyOf(older, 2 * size);
            slices = Arrays.copyOf(slices, 2 * size);
            bits = Arrays.copyOf(bits, 2 * size);
            objects = Arrays.copyOf(objects, 2 * size);
        }
        older[size] = newest[slot];
        slices[size] = slice;
        bits[size] = oldBits;
        objects[size] = oldObject;
        newest[slot] = ++size;
    }

    /** The entry with the slot's value before this slice; -1 if that is still its value. */
    int before(int slot, int slice) {
        int found = -1;
        for (int at = slot < newest.length ? newest[slot] - 1 : -1;
                at >= 0 && slices[at] >= slice; at = older[at] - 1) {
            found = at;
        }
        return found;
    }

    boolean writtenBefore(int slot, int slice) {
        int entry = before(slot, slice);
        return entry < 0 || older[entry] > 0;
    }

    long bits(int entry) {
        return bits[entry];
    }

    Object object(int entry) {
        return objects[entry];
    }
}
