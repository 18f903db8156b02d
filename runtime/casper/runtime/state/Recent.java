package casper.runtime.state;

import casper.runtime.jdk.Jdk;
import java.util.Arrays;

/**
 * The slots of the last few keys, by identity. A loop looks an entry up once and keeps it in a local, where a plan
 * names the key at each use, also in an inner loop. Without this, a long key would be hashed and compared each time.
 */
final class Recent {
    private static final int SIZE = 4;

    /** The first {@link #SIZE} entries take turns. After them comes one for each site, which no other key displaces. */
    private Object[] keys = new Object[SIZE];

    private int[] rows = new int[SIZE];
    private int[] slots = new int[SIZE];
    private int next;

    /** Whether hashing and comparing the key may take long. */
    static boolean isWorthKeeping(Object key) {
        return key instanceof String ? ((String) key).length() > 64 : key != null && !Jdk.isSimpleKey(key);
    }

    /** -1 if the key is not among them. */
    int slot(int row, Object key) {
        for (int at = 0; at < SIZE; at++) {
            if (keys[at] == key && rows[at] == row) {
                return slots[at];
            }
        }
        return -1;
    }

    int keep(int row, Object key, int slot) {
        next = (next + 1) % SIZE;
        return set(next, row, key, slot);
    }

    /** -1 unless this was the site's last key. */
    int slotAtSite(int site, int row, Object key) {
        int at = SIZE + site;
        return at < keys.length && keys[at] == key && rows[at] == row ? slots[at] : -1;
    }

    int keepAtSite(int site, int row, Object key, int slot) {
        int at = SIZE + site;
        if (at >= keys.length) {
            keys = Arrays.copyOf(keys, at + 1);
            rows = Arrays.copyOf(rows, at + 1);
            slots = Arrays.copyOf(slots, at + 1);
        }
        return set(at, row, key, slot);
    }

    private int set(int at, int row, Object key, int slot) {
        keys[at] = key;
        rows[at] = row;
        slots[at] = slot;
        return slot;
    }
}
