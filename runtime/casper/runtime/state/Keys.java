package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.Substrings;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Gives each distinct key a slot: 0, 1, 2 and so on, in first-seen order. A tuple of keys is a slot of {@link #rows}
 * and the last key. An {@code int} or {@code long} key is the same key as its box.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public class Keys implements Rehashed {
    private static final int GOLDEN = 0x9E3779B9;
    private static final int[] NONE = {};

    /** Keys with one hash code are searched one by one here, where the loop's own map may have a tree. */
    static final int MOST_COLLISIONS = 128;

    /** The longest run of taken places that the index accepts. At most half full, it gets none so long by chance. */
    private static final int MOST_PROBES = 2048;

    /** The limit on the keys' mean distance from the places that they hash to. Chance does not reach it either. */
    private static final long MOST_MEAN_PROBES = 48;

    /** The table for all the keys but the last; null if there is only one. */
    public final Keys rows;

    final boolean byIdentity;

    private int size;
    private int[] outers = NONE;
    private int[] hashes = NONE;

    /** Null while every key is an {@code int}, which is its own hash code. */
    private Object[] keys;

    /**
     * The hash table, with open addressing. An entry has a mixed hash code in its high half and a slot plus one in its
     * low half, or is 0.
     */
    private transient long[] index = new long[2];

    /**
     * For each slot, its key as {@link Substrings#packed} gives it, or 0. Comparing with that saves two reads of
     * memory.
     */
    private transient long[] packedKeys = {};

    /**
     * For each slot, the last long string that was equal to its key. The loop's own map may hold that object and find
     * it by identity, so this table must be as quick.
     */
    private transient Object[] twins = {};

    /** How far all keys lie from their first places. */
    private transient long allProbes;

    private transient Recent recent = new Recent();

    /** The slots that other tables' rows have in this table. Null until one is needed. */
    private transient Counterparts taken;

    /** The slots that this table's rows have in other tables. Null until one is needed. */
    private transient Counterparts sought;

    private int indexShift = 31;
    private boolean nested;

    /**
     * Small {@code int} keys need no hashing. This array has a key's slot plus one at
     * {@code (row << denseShift) + key}.
     */
    private transient int[] dense = NONE;

    /**
     * The same array as {@link #dense} if a look-up needs nothing else, because there is one row and no repeats are
     * noted. Otherwise it is empty.
     */
    private transient int[] direct = NONE;

    private int denseShift;
    private int denseRows;

    /** For each row, whether its latest key had been seen before. Null unless repeats are noted. */
    boolean[] repeated;

    Keys(Keys rows, boolean byIdentity) {
        this.rows = rows;
        this.byIdentity = byIdentity;
    }

    public final int size() {
        return size;
    }

    public final int slot(int key) {
        int[] slots = direct;
        return key >= 0 && key < slots.length && slots[key] > 0 ? slots[key] - 1 : slot(0, key);
    }

    public final int slot(long key) {
        return slot(0, key);
    }

    public final int slot(Object key) {
        return slot(0, key);
    }

    public final int slot(Substrings text, int part) {
        return slot(0, text, part);
    }

    /** The slot for a key that is a part of a text. The part becomes a string only if the key is new. */
    public final int slot(int row, Substrings text, int part) {
        if (keys != null && !byIdentity && text.isShort(part)) {
            long packed = text.packed(part);
            int mixed = mix(row, packed == 0 ? text.hash(part) : Substrings.hashOfPacked(packed));
            for (int at = mixed >>> indexShift; index[at] != 0; at = at + 1 & index.length - 1) {
                int slot = candidate(at, mixed, row);
                if (slot >= 0 && (packed != 0 && slot < packedKeys.length && packedKeys[slot] == packed
                        || text.is(part, keys[slot]) && notePacked(slot, packed))) {
                    return again(row, slot);
                }
            }
        }
        return slot(row, text.get(part));
    }

    private boolean notePacked(int slot, long packed) {
        if (packed != 0) {
            packedKeys = slot < packedKeys.length ? packedKeys : Arrays.copyOf(packedKeys, hashes.length);
            packedKeys[slot] = packed;
        }
        return true;
    }

    public final int slot(int row, int key) {
        int slot = find(row, key);
        return slot >= 0 ? again(row, slot) : add(row, key, keys == null ? null : Integer.valueOf(key));
    }

    public final int slot(int row, long key) {
        if (keys != null) {
            int mixed = mix(row, hashOfLong(key));
            for (int at = mixed >>> indexShift; index[at] != 0; at = at + 1 & index.length - 1) {
                int slot = candidate(at, mixed, row);
                if (slot >= 0 && keys[slot] instanceof Long && (Long) keys[slot] == key) {
                    return again(row, slot);
                }
            }
        }
        return slot(row, Long.valueOf(key));
    }

    public final int slot(int row, Object key) {
        if (keys == null) {
            boxKeys();
        }
        if (byIdentity || !Recent.isWorthKeeping(key)) {
            return lookUp(row, key);
        }
        int slot = recent.slot(row, key);
        if (slot >= 0) {
            return found(row, key, slot);
        }
        slot = recent.keep(row, key, lookUp(row, key));
        if (key instanceof String && keys[slot] != key) {
            twins = slot < twins.length ? twins : Arrays.copyOf(twins, hashes.length);
            twins[slot] = key;
        }
        return slot;
    }

    /**
     * Like {@link #slot(int, Object)}, for an inner loop. {@code site} numbers the expressions that give it its keys.
     */
    public final int slotAtSite(int site, int row, Object key) {
        if (byIdentity || !Recent.isWorthKeeping(key)) {
            return slot(row, key);
        }
        int slot = recent.slotAtSite(site, row, key);
        return slot >= 0 ? found(row, key, slot) : recent.keepAtSite(site, row, key, slot(row, key));
    }

    public final int slotAtSite(int site, int row, Substrings text, int part) {
        return text.isShort(part) ? slot(row, text, part) : slotAtSite(site, row, text.get(part));
    }

    private int lookUp(int row, Object key) {
        int hash = hash(key);
        int slot = probe(row, hash, key);
        return slot < 0 ? add(row, hash, key) : found(row, key, slot);
    }

    private int found(int row, Object key, int slot) {
        if (isOnlyRead(slot)) {
            keys[slot] = key;
        }
        return again(row, slot);
    }

    /**
     * Whether this slot's key has only been looked up so far. An equal key then replaces it, because a container keeps
     * the key object of the first write.
     */
    boolean isOnlyRead(int slot) {
        return false;
    }

    /** The slot here for the keys of another table's slot. */
    public final int slotOf(Keys other, int slot) {
        int row = rows == null ? 0 : rows.rowOf(other.rows, other.outers[slot]);
        return other.keys == null ? slot(row, other.hashes[slot]) : slot(row, other.keys[slot]);
    }

    private int rowOf(Keys other, int slot) {
        if (other.keys == null || !Recent.isWorthKeeping(other.keys[slot])) {
            return slotOf(other, slot);
        }
        taken = taken == null ? new Counterparts() : taken;
        int known = taken.get(other.recent, slot);
        if (known < 0) {
            return taken.put(other.recent, slot, slotOf(other, slot));
        }
        return found(rows == null ? 0 : rows.rowOf(other.rows, other.outers[slot]), other.keys[slot], known);
    }

    /** Like {@link #slotOf}, but -1 for new keys. No {@code find} changes this table, so slices may share it. */
    final int findOf(Keys other, int slot) {
        int row = rows == null ? 0 : rows.findRowOf(other.rows, other.outers[slot]);
        if (row < 0) {
            return -1;
        } else if (other.keys == null) {
            return find(row, other.hashes[slot]);
        }
        Object key = other.keys[slot];
        return keys != null && byIdentity == other.byIdentity ? probe(row, other.hashes[slot], key) : find(row, key);
    }

    /**
     * Like {@link #findOf}, but remembered. The other table keeps the answer, since this one may be shared between
     * slices.
     */
    private int findRowOf(Keys other, int slot) {
        other.sought = other.sought == null ? new Counterparts() : other.sought;
        int known = other.sought.get(recent, slot);
        return known >= 0 ? known : other.sought.put(recent, slot, findOf(other, slot));
    }

    final int find(int row, int key) {
        if (row < denseRows && key >>> denseShift == 0) {
            return dense[(row << denseShift) + key] - 1;
        }
        if (keys != null) {
            return probe(row, key, key);
        }
        int mixed = mix(row, key);
        for (int at = mixed >>> indexShift; index[at] != 0; at = at + 1 & index.length - 1) {
            int slot = candidate(at, mixed, row);
            if (slot >= 0) {
                return slot;
            }
        }
        return -1;
    }

    final int find(int row, Object key) {
        if (keys != null) {
            return probe(row, hash(key), key);
        }
        return key instanceof Integer ? find(row, ((Integer) key).intValue()) : -1;
    }

    final int keyCount() {
        return rows == null ? 1 : rows.keyCount() + 1;
    }

    final boolean firstByIdentity() {
        return rows == null ? byIdentity : rows.firstByIdentity();
    }

    final int row(int slot) {
        return outers[slot];
    }

    final Object key(int slot) {
        return keys == null ? Integer.valueOf(hashes[slot]) : keys[slot];
    }

    final int intKey(int slot) {
        return keys == null ? hashes[slot] : (Integer) keys[slot];
    }

    /** Makes room for this many slots in a subclass's columns. */
    void grow(int capacity) {}

    /** Called for each new slot. */
    void added(int slot) {}

    /** Not API: only the support calls this. */
    @Override
    public final void rehash() {
        for (int slot = 0; keys != null && slot < size; slot++) {
            hashes[slot] = hash(keys[slot]);
        }
        forgetShortCuts();
        reindex();
    }

    /**
     * Drops all that only speeds up look-ups. Other tables use {@link #recent} as their token for this one, so
     * replacing it also voids what they remember.
     */
    private void forgetShortCuts() {
        packedKeys = new long[0];
        twins = new Object[0];
        recent = new Recent();
        taken = null;
        sought = null;
    }

    private int hash(Object key) {
        // A big number's hash takes time in its length, where a tree or a join's loop only compares.
        if (key instanceof BigInteger || key instanceof BigDecimal) {
            Costs.requireShort(key);
        }
        try {
            if (key == null || byIdentity) {
                return System.identityHashCode(key);
            }
            return key instanceof Long ? hashOfLong((Long) key) : key.hashCode();
        } catch (RuntimeException e) {
            throw Unchecked.failed("a key's hashCode", e);
        }
    }

    /** {@code Long.hashCode} gives many pairs that are packed as {@code a << 32 | b} the same code. */
    private static int hashOfLong(long key) {
        return (int) key + (int) (key >>> 32) * GOLDEN;
    }

    private static boolean equal(Object key, Object other) {
        try {
            return key != null && other != null && KeyRules.same(key, other);
        } catch (GuardFailed e) {
            throw e;
        } catch (RuntimeException e) {
            throw Unchecked.failed("a key's equals", e);
        }
    }

    /** Mixes a row into a hash code. Within one row, different hash codes stay different. */
    private static int mix(int row, int hash) {
        return (hash + row * 0x632BE5AB) * GOLDEN;
    }

    private int candidate(int at, int mixed, int row) {
        int slot = (int) index[at] - 1;
        return (int) (index[at] >>> 32) == mixed && (nested ? outers[slot] : 0) == row ? slot : -1;
    }

    private int probe(int row, int hash, Object key) {
        int mixed = mix(row, hash);
        int collisions = 0;
        for (int at = mixed >>> indexShift; index[at] != 0; at = at + 1 & index.length - 1) {
            int slot = candidate(at, mixed, row);
            if (slot >= 0 && (keys[slot] == key || !byIdentity && (isTwin(key, slot) || equal(key, keys[slot])))) {
                return slot;
            }
            if (slot >= 0 && ++collisions > MOST_COLLISIONS) {
                throw new GuardFailed("too many keys have the same hash code");
            }
        }
        return -1;
    }

    private boolean isTwin(Object key, int slot) {
        return slot < twins.length && key != null && twins[slot] == key;
    }

    private int again(int row, int slot) {
        if (repeated != null) {
            repeated[row] = true;
        }
        return slot;
    }

    private void enlarge() {
        int capacity = Math.max(8, Math.multiplyExact(size, 2));
        grow(capacity);
        outers = Arrays.copyOf(outers, capacity);
        hashes = Arrays.copyOf(hashes, capacity);
        keys = keys == null ? null : Arrays.copyOf(keys, capacity);
        reindex();
    }

    private int add(int row, int hash, Object key) {
        if (size == hashes.length) {
            enlarge();
        }
        int slot = size++;
        outers[slot] = row;
        hashes[slot] = hash;
        if (keys != null) {
            keys[slot] = key;
        }
        nested |= row != 0;
        if (repeated != null) {
            repeated = marked(repeated, row, false);
        }
        enter(slot);
        added(slot);
        return slot;
    }

    static boolean[] marked(boolean[] marks, int at, boolean mark) {
        boolean[] grown = at < marks.length ? marks : Arrays.copyOf(marks, 2 * at + 1);
        grown[at] = mark;
        return grown;
    }

    private void boxKeys() {
        Object[] boxes = new Object[hashes.length];
        for (int slot = 0; slot < size; slot++) {
            boxes[slot] = hashes[slot];
        }
        keys = boxes;
        reindex();
    }

    private void reindex() {
        chooseDense();
        allProbes = 0;
        int hashed = denseRows == 0 ? hashes.length : 1;
        index = new long[Math.max(2, Math.multiplyExact(hashed, 2))];
        indexShift = Integer.numberOfLeadingZeros(index.length) + 1;
        for (int slot = 0; slot < size; slot++) {
            enter(slot);
        }
    }

    /** The keys are dense if an array over all of them is not much larger than the table. */
    private void chooseDense() {
        int keyBits = 0;
        int lastRow = 0;
        for (int slot = 0; slot < size; slot++) {
            keyBits |= hashes[slot];
            lastRow = Math.max(lastRow, outers[slot]);
        }
        denseShift = 32 - Integer.numberOfLeadingZeros(keyBits);
        long rowCount = lastRow == 0 ? 1 : 2L * lastRow + 1;
        boolean fits = keys == null && denseShift < 30
                && rowCount << denseShift <= Math.min(16L * size + 1024, 1 << 30);
        denseRows = fits ? (int) rowCount : 0;
        dense = fits ? new int[denseRows << denseShift] : NONE;
        direct = denseRows == 1 && repeated == null ? dense : NONE;
    }

    private void enter(int slot) {
        int row = outers[slot];
        int hash = hashes[slot];
        if (row < denseRows && hash >>> denseShift == 0) {
            dense[(row << denseShift) + hash] = slot + 1;
            return;
        }
        if (index.length < 2 * hashes.length) {
            // The first key outside the dense range: nothing is hashed yet.
            index = new long[2 * hashes.length];
            indexShift = Integer.numberOfLeadingZeros(index.length) + 1;
        }
        int mixed = mix(row, hash);
        int at = mixed >>> indexShift;
        for (int probes = 0; index[at] != 0; probes++) {
            if (probes > MOST_PROBES || ++allProbes > MOST_MEAN_PROBES * size + 4 * MOST_PROBES) {
                throw new GuardFailed("too many keys have similar hash codes");
            }
            at = at + 1 & index.length - 1;
        }
        index[at] = (long) mixed << 32 | slot + 1;
    }

    /** Forgets every key. */
    public void clear() {
        size = 0;
        outers = NONE;
        hashes = NONE;
        keys = null;
        nested = false;
        forgetShortCuts();
        reindex();
        if (rows != null) {
            rows.clear();
        }
    }
}
