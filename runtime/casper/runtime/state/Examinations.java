package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.lang.ref.WeakReference;

/**
 * Counts one thread's examinations of objects whose class does not tell whether they are {@link Known}, such as dates
 * and wrappers. Each takes some tens of nanoseconds, so the plan gives up if an inner loop asks in each of its turns.
 */
final class Examinations extends WeakReference<Known> {
    private static final ThreadLocal<Examinations> LATEST = new ThreadLocal<>();

    /** The clock is read once for this many examinations. */
    private static final int BATCH = 1 << 21;

    /** If examinations follow each other more closely than this on average, they are much of the plan's work. */
    private static final long LEAST_GAP_NS = 400;

    private long sinceNs = System.nanoTime();
    private int count;

    private Examinations(Known known) {
        super(known);
    }

    static void countOne(Known known) {
        Examinations latest = LATEST.get();
        if (latest == null || latest.get() != known) {
            latest = new Examinations(known);
            LATEST.set(latest);
        }
        if (++latest.count == BATCH) {
            latest.endBatch();
        }
    }

    private void endBatch() {
        long nowNs = System.nanoTime();
        if (nowNs - sinceNs < BATCH * LEAST_GAP_NS) {
            throw new GuardFailed("checking the loop's objects takes much of the plan's time");
        }
        sinceNs = nowNs;
        count = 0;
    }
}
