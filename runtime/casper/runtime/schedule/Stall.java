package casper.runtime.schedule;

import casper.runtime.GuardFailed;

/**
 * Notices a thread that waits too long for a lock. That may be a deadlock: the loop's own thread may hold the lock
 * while it waits for this one. The JVM cannot name the holder of every kind of lock, so any long wait counts.
 */
final class Stall {
    private static final long LIMIT_NS = 2_000_000_000L;

    /**
     * Looking at all stacks pauses the program, so only a slice that has run this long does it, and only this often.
     */
    private static final long LOOK_EVERY_NS = 500_000_000L;

    private long lookedAtNs;
    private boolean sawInitialiser;
    private boolean waiting;
    private long sinceNs;

    /** Takes one observation, and says whether all of them have shown the thread waiting for too long. */
    boolean lasts(boolean isWaiting) {
        long now = System.nanoTime();
        sinceNs = waiting && isWaiting ? sinceNs : now;
        waiting = isWaiting;
        return now - sinceNs > LIMIT_NS;
    }

    /**
     * Whether a slice that has run for this long may be waiting for a class's initialiser on another thread, which may
     * in turn be waiting for the loop. The state of a thread does not show such a wait.
     */
    boolean mayAwaitInitialiser(long spentNs) {
        if (spentNs - lookedAtNs > LOOK_EVERY_NS) {
            lookedAtNs = spentNs;
            sawInitialiser = Threads.all().stream().anyMatch(Threads::isInInitialiser);
        }
        return sawInitialiser;
    }

    static GuardFailed failure() {
        return new GuardFailed("the loop's code waits for a lock, which its own thread may hold");
    }
}
