package casper.runtime;

import java.util.concurrent.ForkJoinPool;

/**
 * The daemon threads that run every slice, under an engine too. A slice past an exit may never end, so it must hold
 * neither an engine's slot nor a thread that a later run needs.
 */
final class Pool {
    private static final int THREADS = Math.min(4 * Runtime.getRuntime().availableProcessors(), 0x7fff);

    private static ForkJoinPool pool;
    private static int busy;

    private Pool() {}

    /** Starts {@code action} at once. */
    static synchronized void execute(final Runnable action) {
        if (pool == null || busy == THREADS) {
            // The old pool's threads end by themselves when they fall idle.
            pool = new ForkJoinPool(THREADS);
            busy = 0;
        }
        busy++;
        final ForkJoinPool owner = pool;
        owner.execute(new Runnable() {
            @Override
            public void run() {
                Monitor.IN_SLICE.set(true);
                try {
                    action.run();
                } finally {
                    release(owner);
                }
            }
        });
    }

    private static synchronized void release(ForkJoinPool owner) {
        if (owner == pool) {
            busy--;
        }
    }
}
