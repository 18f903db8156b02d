package casper.runtime.schedule;

import casper.runtime.GuardFailed;
import java.lang.reflect.Array;

/**
 * Arrays of primitives that a pass reads only at the loop's index, so that each worker needs only its slices' pieces.
 */
public final class Columns {
    /** The loop's index at position 0. */
    public final int start;

    /** The index in the program's own arrays at which these start. It is 0 unless these are a worker's pieces. */
    public final int offset;

    /** The arrays or their pieces. Any of them may be null. */
    public final Object[] arrays;

    public Columns(int start, int offset, Object[] arrays) {
        this.start = start;
        this.offset = offset;
        this.arrays = arrays;
    }

    /** A copy of one array's elements at these positions, all of which it must have. */
    public Object copy(int number, long from, long to) {
        Object array = arrays[number];
        if (array == null) {
            throw new GuardFailed("an array that the loop writes is null");
        }
        long first = start + from - offset;
        if (from < to && (start + from < 0 || first + (to - from) > Array.getLength(array))) {
            throw new GuardFailed("an index is outside an array that the loop writes");
        }
        Object copy = Array.newInstance(array.getClass().getComponentType(), (int) (to - from));
        if (from < to) {
            System.arraycopy(array, (int) first, copy, 0, (int) (to - from));
        }
        return copy;
    }
}
