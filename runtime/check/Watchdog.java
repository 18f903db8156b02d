package casper.check;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs calls that may never end. The limit is on processor time, so that a busy machine gives the same answers. */
final class Watchdog {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final long STACK_BYTES = 64L << 20;

    /** A call could not be stopped, and still uses a processor. */
    boolean leaked;

    private Thread thread;
    private ExecutorService executor;

    /** Throws what the call threw, as the cause. */
    <T> T run(Callable<T> call, long busyMillis, long waitMillis) throws ExecutionException, TimeoutException, InterruptedException {
        if (executor == null) {
            executor = Executors.newSingleThreadExecutor(work -> {
                thread = new Thread(null, work, "main", STACK_BYTES);
                thread.setDaemon(true);
                return thread;
            });
        }
        Future<T> result = executor.submit(call);
        long start = -1;
        for (long waited = 0; ; waited += 50) {
            try {
                return result.get(50, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                long busy = THREADS.getThreadCpuTime(thread.getId()) / 1_000_000;
                start = start < 0 ? busy : start;
                if (busy - start > busyMillis || waited > waitMillis) {
                    stop();
                    throw e;
                }
            }
        }
    }

    @SuppressWarnings({"deprecation", "removal"})
    private void stop() throws InterruptedException {
        executor.shutdownNow();
        executor = null;
        try {
            thread.stop();
            thread.join(2000);
        } catch (UnsupportedOperationException e) {
            thread.join(100);
        }
        leaked |= thread.isAlive();
    }
}
