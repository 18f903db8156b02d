package casper.runtime;

/**
 * Times the calls that a slice makes for every element, although the loop makes them only in some states. They are
 * slight unless they reach a long text, a big number or a large view. If they take most of the slice's time, the plan
 * gives up.
 */
public final class Speculation {
    static final String TOO_SLOW = "the elements take very long, in code that the loop may skip";

    /** A call that takes longer than this is not slight. */
    private static final long SLOW_NS = 20_000;

    private static final long MOST_NS = 500_000_000L;

    /** One slow call may be a pause of the garbage collector. */
    private static final int FEWEST_SLOW_CALLS = 16;

    /** Reading the clock costs more than most calls, so few are timed. With a prime, each call has its turn. */
    private static final int PERIOD = 61;

    /** The time that it takes to time one call. */
    private static final int CLOCK_NS = 50;

    private final long startNs = System.nanoTime();
    private long beginNs;
    private long slowNs;
    private int slowCalls;

    /** The number of calls before the next that is timed. If it is negative, that many in a row are timed. */
    private long countdown;

    public void begin() {
        if (countdown <= 0) {
            beginNs = System.nanoTime();
        }
    }

    public void end() {
        if (countdown > 0) {
            countdown--;
        } else {
            measure();
        }
    }

    private void measure() {
        long nowNs = System.nanoTime();
        if (nowNs - beginNs <= SLOW_NS) {
            countdown = countdown < 0 ? countdown + 1 : PERIOD - 1;
            return;
        }
        // The next slow call may be far away. Looking for it may take as long as this one did.
        countdown = Math.min(countdown, (beginNs - nowNs) / CLOCK_NS);
        slowNs += nowNs - beginNs;
        if (++slowCalls >= FEWEST_SLOW_CALLS && slowNs > MOST_NS && slowNs > (nowNs - startNs) / 4 * 3) {
            throw new GuardFailed(TOO_SLOW);
        }
    }
}
