package casper.runtime.schedule;

import java.util.HashMap;
import java.util.Map;

/** The threads that are inside a pass's slices. When the pass is over, none of them may go on computing. */
public final class SliceThreads {
    /**
     * A cancelled slice first finishes its current element. It gets this long for that, or as long as the pass took if
     * that is more.
     */
    private static final long PATIENCE_NS = 1_000_000_000L;

    private static final long LONG_WAIT_NS = 250_000_000L;

    private final Map<Integer, Thread> bySlice = new HashMap<>();
    private final long startNs = System.nanoTime();
    private boolean closed;

    /** For a slice that is running, when it began; for any other, how long it took. */
    private final Map<Integer, Long> timesNs = new HashMap<>();

    /** Whether the current thread may start this slice. If so, it must call {@link #leave}. */
    public synchronized boolean enter(int slice) {
        if (!closed) {
            bySlice.put(slice, Thread.currentThread());
            timesNs.put(slice, System.nanoTime());
        }
        return !closed;
    }

    public synchronized void leave(int slice) {
        timesNs.put(slice, spentNs(slice));
        bySlice.remove(slice);
        notifyAll();
    }

    /** How long the slice has run so far. */
    synchronized long spentNs(int slice) {
        return bySlice.containsKey(slice) ? System.nanoTime() - timesNs.get(slice) : timesNs.getOrDefault(slice, 0L);
    }

    /** Whether no slice has started yet. */
    synchronized boolean isEmpty() {
        return timesNs.isEmpty();
    }

    /** The state of the thread that runs this slice, or null. */
    synchronized Thread.State state(int slice) {
        Thread runner = bySlice.get(slice);
        return runner == null ? null : runner.getState();
    }

    /**
     * Lets no more slices start, and waits for those that are running. They must have been cancelled.
     *
     * @return whether the wait took far longer than the pass itself
     */
    public synchronized boolean close() {
        closed = true;
        boolean interrupted = false;
        long now = System.nanoTime();
        long deadline = now + Math.max(PATIENCE_NS, now - startNs);
        while (!bySlice.isEmpty() && System.nanoTime() - deadline < 0) {
            try {
                wait(Background.POLL_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        for (Thread runner : bySlice.values()) {
            stop(runner);
        }
        Background.restore(interrupted);
        return !bySlice.isEmpty() || System.nanoTime() - now > LONG_WAIT_NS + 2 * (now - startNs);
    }

    /**
     * Stops a thread whose slice does not end. That happens if the program's code never returns for an element that the
     * loop would not have reached. A slice changes nothing but its own objects, so it can be stopped anywhere outside a
     * class initialiser. Java 20 and later cannot stop a thread; there it stays behind, as a daemon.
     */
    private static void stop(Thread runner) {
        if (Threads.isInInitialiser(runner.getStackTrace())) {
            return;
        }
        try {
            if (runner.getState() == Thread.State.RUNNABLE) {
                Thread.class.getMethod("stop").invoke(runner);
            }
        } catch (ReflectiveOperationException unsupported) {
            runner.setPriority(Thread.MIN_PRIORITY);
        }
    }
}
