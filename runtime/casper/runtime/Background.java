package casper.runtime;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;

/**
 * A call on a daemon thread with a deep stack. The caller's interrupt flag does not reach the engine, the engine's
 * threads do not keep the JVM alive, and a long linked list can be walked by recursion.
 */
abstract class Background<T> extends Thread {
    static final long POLL_MS = 50;
    private static final long STACK_BYTES = 512L << 20;

    private T result;
    private Throwable failure;

    Background(String name) {
        super(null, null, name, STACK_BYTES);
        setDaemon(true);
    }

    abstract T compute() throws Throwable;

    @Override
    public final void run() {
        Monitor.IN_SLICE.set(true);
        try {
            result = compute();
        } catch (Throwable e) {
            failure = e;
        }
    }

    /** Throws what {@link #compute} threw; a checked exception counts as the engine's failure. */
    final T call() {
        start();
        boolean interrupted = false;
        while (isAlive()) {
            try {
                join(POLL_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
            if (waitsFor(this, Thread.currentThread())) {
                restore(interrupted);
                throw lockHeld();
            }
        }
        restore(interrupted);
        if (failure instanceof Error) {
            throw (Error) failure;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException ? (RuntimeException) failure : Target.failure(failure);
        }
        return result;
    }

    static void restore(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Whether {@code thread} is blocked on a monitor that {@code owner} holds. */
    @SuppressWarnings("deprecation") // Thread.threadId needs Java 19
    static boolean waitsFor(Thread thread, Thread owner) {
        if (thread.getState() != State.BLOCKED) {
            return false;
        }
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        // A thread that ends locks itself to wake those that join it.
        return info != null && info.getLockOwnerId() == owner.getId()
                && info.getLockInfo().getIdentityHashCode() != System.identityHashCode(thread);
    }

    static GuardFailed lockHeld() {
        return new GuardFailed("the loop takes a lock that its own thread holds");
    }
}
