package casper.runtime.state;

import java.util.Arrays;

/**
 * For slots of one table, the slots with the same keys in another. Without this, merging would hash a row's key,
 * which may be long, again for each cell of the row. Only the answers for the last few tables are kept.
 */
final class Counterparts {
    private static final int MOST_TABLES = 4;

    private final Object[] tables = new Object[MOST_TABLES];

    /** For each of the tables and each slot, the counterpart plus one. Zero means that it is not known. */
    private final int[][] slots = new int[MOST_TABLES][];

    private int last;

    /**
     * The counterpart of a slot, or -1 if it is not known. {@code table} is a token for the other table, which is
     * replaced when that table's slots change.
     */
    int get(Object table, int slot) {
        int at = indexOf(table);
        return at >= 0 && slot < slots[at].length ? slots[at][slot] - 1 : -1;
    }

    int put(Object table, int slot, int counterpart) {
        int at = indexOf(table);
        if (at < 0) {
            last = (last + 1) % MOST_TABLES;
            at = last;
            tables[at] = table;
            slots[at] = new int[0];
        }
        if (slot >= slots[at].length) {
            slots[at] = Arrays.copyOf(slots[at], 2 * slot + 1);
        }
        slots[at][slot] = counterpart + 1;
        return counterpart;
    }

    private int indexOf(Object table) {
        for (int at = 0; at < MOST_TABLES; at++) {
            if (tables[at] == table) {
                return at;
            }
        }
        return -1;
    }
}
