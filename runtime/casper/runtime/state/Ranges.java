package casper.runtime.state;

import casper.runtime.GuardFailed;

/**
 * The bounds of counted loops.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Ranges {
    private Ranges() {}

    /** The index after this many steps, or none if the number is negative. Fails unless it is an {@code int}. */
    public static int at(int start, int step, long steps) {
        long index = start + step * Math.min(Math.max(steps, 0), 1L << 32);
        if (index != (int) index || steps >= 1L << 32) {
            throw new GuardFailed("an index overflows");
        }
        return (int) index;
    }
}
