package casper.runtime;

import casper.runtime.schedule.TooSlow;
import java.util.function.LongSupplier;

/**
 * Times the calls that a slice makes for every element, although the loop makes them only in some states. If they take
 * most of the slice's time, the plan does several times the loop's work, and gives up. That happens when a few calls
 * reach a long text, a big number or a large view, and also when the slice has next to nothing else to do. Here the
 * plan calls {@code contains} for every line:
 *
 * <pre>{@code
 * if (found < 10 && line.contains(word)) {
 *     found++;
 * }
 * }</pre>
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Speculation {
    /**
     * A call that takes longer than this is slow. Slow calls may be rare, so its time is not taken as typical of the
     * untimed calls.
     */
    private static final long SLOW_NS = 20_000;

    private static final long MOST_NS = 250_000_000L;

    /** One slow call may be a pause of the garbage collector. */
    private static final int FEWEST_SLOW_CALLS = 16;

    /**
     * Reading the clock costs more than most calls, so only one call in this many is timed. It is a prime, so that each
     * call in a loop's body has its turn.
     */
    private static final int PERIOD = 61;

    /** About the time that it takes to time one call. */
    private static final int CLOCK_NS = 50;

    private final LongSupplier clock;
    private final long startNs;
    private boolean isTiming;
    private long beginNs;

    /** The estimated time of all quick calls so far, and the measured time of the slow ones. */
    private long quickNs;
    private long slowNs;
    private int slowCalls;

    /** The number of calls before the next that is timed. If it is negative, that many in a row are timed. */
    private long countdown;

    public Speculation() {
        this(System::nanoTime);
    }

    Speculation(LongSupplier clock) {
        this.clock = clock;
        startNs = clock.getAsLong();
    }

    public void begin() {
        if (countdown > 0) {
            countdown--;
        } else {
            isTiming = true;
            beginNs = clock.getAsLong();
        }
    }

    /**
     * Generated code calls this after the timed call, and first in a handler of its exceptions. Without a
     * {@link #begin} it does nothing.
     */
    public void end() {
        if (isTiming) {
            isTiming = false;
            measure();
        }
    }

    private void measure() {
        long endNs = clock.getAsLong();
        long nowNs = clock.getAsLong();
        if (endNs - beginNs > SLOW_NS) {
            // The next slow call may be far away. So all calls are timed for a while, until the timing has cost as much
            // as this call.
            countdown = Math.min(countdown, (beginNs - endNs) / CLOCK_NS);
            slowNs += endNs - beginNs;
            slowCalls++;
        } else {
            // One reading of the clock lies within the measured time, and on some machines it takes a microsecond.
            long ownNs = Math.max(0, (endNs - beginNs) - (nowNs - endNs));
            quickNs += countdown < 0 ? ownNs : ownNs * PERIOD;
            countdown = countdown < 0 ? countdown + 1 : PERIOD - 1;
        }
        long spentNs = quickNs + (slowCalls >= FEWEST_SLOW_CALLS ? slowNs : 0);
        if (spentNs > MOST_NS && spentNs > (nowNs - startNs) / 4 * 3) {
            throw new TooSlow();
        }
    }
}
