package casper.runtime.state;

/**
 * The slots of the last few keys, by identity. A loop looks an entry up once and keeps it in a local, where a plan names
 * the key at each use, also in an inner loop. Without this, a long key would be hashed and compared each time.
 */
final class Recent {
    private static final int SIZE = 4;

    private final Object[] keys = new Object[SIZE];
    private final int[] rows = new int[SIZE];
    private final int[] slots = new int[SIZE];
    private int next;

    /** Whether hashing and comparing the key may take long. */
    static boolean isWorthKeeping(Object key) {
        return key instanceof String ? ((String) key).length() > 64 : key != null && !KeyRules.isSimple(key);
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
        keys[next] = key;
        rows[next] = row;
        slots[next] = slot;
        next = (next + 1) % SIZE;
        return slot;
    }
}
