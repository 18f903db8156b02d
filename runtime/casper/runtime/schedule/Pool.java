package casper.runtime.schedule;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinPool.ForkJoinWorkerThreadFactory;
import java.util.concurrent.ForkJoinWorkerThread;

/**
 * The daemon threads that run every slice, under an engine too. A slice behind an exception may never end, so it must
 * hold neither an engine's slot nor a thread that a later run needs.
 */
public final class Pool {
    private static final int MOST_THREADS = 0x7fff;

    /** The threads are recognised by this name, because each named module has its own copy of this class. */
    static final String NAME = "casper-slice";

    private static final ForkJoinWorkerThreadFactory NAMING = new ForkJoinWorkerThreadFactory() {
        @Override
        public ForkJoinWorkerThread newThread(ForkJoinPool owner) {
            ForkJoinWorkerThread thread = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
            thread.setName(NAME);
            return thread;
        }
    };

    private static ForkJoinPool pool;
    private static int busy;

    private Pool() {}

    /** Starts {@code action} at once. */
    public static synchronized void execute(final Runnable action) {
        if (pool == null || busy == pool.getParallelism()) {
            // The old pool's threads end by themselves when they fall idle. Doubling keeps the old pools few.
            int threads = pool == null ? 4 * Runtime.getRuntime().availableProcessors() : 2 * busy;
            pool = new ForkJoinPool(Math.min(threads, MOST_THREADS), NAMING, null, false);
            busy = 0;
        }
        busy++;
        final ForkJoinPool owner = pool;
        owner.execute(new Runnable() {
            @Override
            public void run() {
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
