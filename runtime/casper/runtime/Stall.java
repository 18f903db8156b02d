package casper.runtime;

/**
 * Notices a thread that does not get a lock. The loop's own thread may hold that lock, and is waiting for this one.
 * Asking who holds it is not possible for every kind of lock and thread, so any long wait counts.
 */
final class Stall {
    private static final long LIMIT_NS = 2_000_000_000L;

    private boolean waiting;
    private long sinceNs;

    /** Takes one observation, and says whether all of them have shown the thread waiting for too long. */
    boolean lasts(boolean isWaiting) {
        long now = System.nanoTime();
        sinceNs = waiting && isWaiting ? sinceNs : now;
        waiting = isWaiting;
        return now - sinceNs > LIMIT_NS;
    }

    static GuardFailed failure() {
        return new GuardFailed("the loop's code waits for a lock, which its own thread may hold");
    }
}
