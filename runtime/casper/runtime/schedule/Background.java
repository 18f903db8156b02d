package casper.runtime.schedule;

/**
 * A call on a daemon thread with a deep stack. The caller's interrupt flag does not reach the engine, the engine's
 * threads do not keep the JVM alive, and a long linked list can be walked by recursion.
 */
public abstract class Background<T> extends Thread {
    public static final long POLL_MS = 50;
    private static final long STACK_BYTES = 512L << 20;

    private T result;
    private Throwable failure;

    protected Background(String name) {
        super(null, null, name, STACK_BYTES);
        setDaemon(true);
    }

    protected abstract T compute() throws Throwable;

    @Override
    public final void run() {
        Threads.IN_SLICE.set(true);
        try {
            result = compute();
        } catch (Throwable e) {
            failure = e;
        }
    }

    /** Throws what {@link #compute} threw; a checked exception counts as the engine's failure. */
    public final T call() {
        start();
        boolean interrupted = false;
        Stall stall = new Stall();
        while (isAlive()) {
            try {
                join(POLL_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
            if (stall.lasts(getState() == State.BLOCKED)) {
                restore(interrupted);
                throw Stall.failure();
            }
        }
        restore(interrupted);
        if (failure instanceof Error) {
            throw (Error) failure;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException ? (RuntimeException) failure : Engines.failure(failure);
        }
        return result;
    }

    static void restore(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
