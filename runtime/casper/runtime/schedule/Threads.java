package casper.runtime.schedule;

import java.util.Arrays;
import java.util.List;

/**
 * Looks at the JVM's threads without running the program's code. {@code Thread.getAllStackTraces} would call each
 * thread's {@code hashCode}.
 */
public final class Threads {
    /** Set on a thread outside the {@link Pool} while it runs a sample, or works for an engine. */
    static final ThreadLocal<Boolean> IN_SLICE = new ThreadLocal<>();

    private Threads() {}

    /** Whether the current thread is already working for a plan. A loop that it meets then runs as it is. */
    public static boolean isInSlice() {
        return IN_SLICE.get() != null || Thread.currentThread().getName().equals(Pool.NAME);
    }

    static List<Thread> all() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        for (int room = 64; ; room *= 2) {
            Thread[] threads = new Thread[room];
            int count = root.enumerate(threads);
            if (count < room) {
                return Arrays.asList(threads).subList(0, count);
            }
        }
    }

    /** False for a thread that overrides {@code getStackTrace}, since asking it would run the program's code. */
    static boolean isInInitialiser(Thread thread) {
        try {
            return thread.getClass().getMethod("getStackTrace").getDeclaringClass() == Thread.class
                    && isInInitialiser(thread.getStackTrace());
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }

    public static boolean isInInitialiser(StackTraceElement[] frames) {
        for (StackTraceElement frame : frames) {
            if (frame.getMethodName().equals("<clinit>")) {
                return true;
            }
        }
        return false;
    }
}
