package casper.runtime.source;

import casper.runtime.schedule.Source;

/** The positions {@code 0 <= k < count}: the turns of a counted loop, or the places in an array or a list. */
public class Positions extends Source {
    private static final long serialVersionUID = 1;

    private final long count;

    /** A negative count gives no positions. */
    public Positions(long count) {
        this.count = Math.max(count, 0);
    }

    @Override
    public final long measure() {
        return count;
    }

    @Override
    protected final long[] cut(int slices) {
        return evenly(slices, 0, count);
    }
}
