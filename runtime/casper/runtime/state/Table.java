package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What one slice emitted, by key. A slot has some primitive columns and some of objects; they start as 0 and null.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Table extends Keys implements Keyed {
    private final int numberColumns;
    private final int objectColumns;
    private long[] numbers = {};
    private Object[] objects = {};
    private int filled;
    private int limit = Integer.MAX_VALUE;
    private long operandsLeft = Long.MAX_VALUE;

    /** Null unless a shuffle may bring the slices' values for one key together. */
    private Combiner combiner;

    /** The reducer's combination of two values. */
    @FunctionalInterface
    public interface Combiner extends Serializable {
        /**
         * Combines the value at {@code from} in {@code later} into the earlier one at {@code slot} in {@code table}.
         */
        void combine(Table table, int slot, Table later, int from);
    }

    /**
     * @param keys how many keys a cell has
     * @param firstByIdentity whether the first of them is compared with {@code ==}
     */
    public Table(int keys, boolean firstByIdentity, int numberColumns, int objectColumns) {
        super(rows(keys - 1, firstByIdentity), keys == 1 && firstByIdentity);
        this.numberColumns = numberColumns;
        this.objectColumns = objectColumns;
    }

    private static Keys rows(int keys, boolean firstByIdentity) {
        return keys == 0 ? null : new Keys(rows(keys - 1, firstByIdentity), keys == 1 && firstByIdentity);
    }

    /** Makes the slice give up soon after it has this many keys. */
    public Table upTo(int keys) {
        limit = keys;
        return this;
    }

    /**
     * As {@link Log#ofOperands}, for all the table's logs together. The limit is doubled because merging asks for each
     * log once more.
     */
    public Table ofOperands() {
        operandsLeft = 2L * Log.MOST_OPERANDS;
        return this;
    }

    /** Asks for what {@link Cells#endSlice} needs to make a {@code HashMap} grow exactly when the loop's would. */
    public Table notingRepeats() {
        repeated = new boolean[1];
        return this;
    }

    public Table combinedBy(Combiner reducer) {
        combiner = reducer;
        return this;
    }

    /** Whether the slot has no value yet. The caller must then give it one. */
    public boolean isFirst(int slot) {
        if (slot < filled) {
            return false;
        }
        filled++;
        return true;
    }

    public long getLong(int slot, int column) {
        return numbers[slot * numberColumns + column];
    }

    public double getDouble(int slot, int column) {
        return Double.longBitsToDouble(getLong(slot, column));
    }

    public boolean getBoolean(int slot, int column) {
        return getLong(slot, column) != 0;
    }

    public <T> T get(int slot, int column) {
        return Unchecked.<T>cast(objects[slot * objectColumns + column]);
    }

    public void set(int slot, int column, long value) {
        numbers[slot * numberColumns + column] = value;
    }

    public void set(int slot, int column, double value) {
        set(slot, column, Double.doubleToRawLongBits(value));
    }

    public void set(int slot, int column, boolean value) {
        set(slot, column, value ? 1L : 0L);
    }

    public void put(int slot, int column, Object value) {
        objects[slot * objectColumns + column] = value;
    }

    /** The log of a slot's values. Where values may not be combined, the table's only column holds one. */
    public Log log(int slot) {
        if (--operandsLeft < 0) {
            throw Log.tooManyOperands();
        }
        if (objects[slot] == null) {
            objects[slot] = new Log();
        }
        return (Log) objects[slot];
    }

    /** Not API: only the support calls this. */
    @Override
    public Object keyAt(int slot) {
        return key(slot);
    }

    /** Not API: only the support calls this. */
    @Override
    public Table blank() {
        if (combiner == null || firstByIdentity() || rows != null && repeated != null) {
            return null;
        }
        Table blank = new Table(keyCount(), false, numberColumns, objectColumns).combinedBy(combiner);
        return repeated == null ? blank : blank.notingRepeats();
    }

    /** Not API: only the support calls this. */
    @Override
    public void take(Keyed table, int from) {
        Table later = (Table) table;
        int known = size();
        int slot = slotOf(later, from);
        if (slot < known) {
            combiner.combine(this, slot, later, from);
        } else {
            System.arraycopy(later.numbers, from * numberColumns, numbers, slot * numberColumns, numberColumns);
            System.arraycopy(later.objects, from * objectColumns, objects, slot * objectColumns, objectColumns);
        }
    }

    @Override
    public boolean endsWithRepeat() {
        return repeated != null && repeated[0];
    }

    @Override
    public void endWithRepeat(boolean repeat) {
        if (repeated != null) {
            repeated[0] = repeat;
        }
    }

    @Override
    void grow(int capacity) {
        if (size() > limit) {
            throw new GuardFailed("there are too many keys for the plan to beat the loop");
        }
        numbers = Arrays.copyOf(numbers, Math.multiplyExact(capacity, numberColumns));
        objects = Arrays.copyOf(objects, Math.multiplyExact(capacity, objectColumns));
    }
}
