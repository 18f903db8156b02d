package casper.runtime;

import java.util.Arrays;
import java.util.List;

/** The JVM's threads, seen without running the program's code. {@code Thread.getAllStackTraces} would hash each. */
final class Threads {
    private Threads() {}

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

    /** False for a thread that would answer with code of its own. */
    static boolean isInInitialiser(Thread thread) {
        try {
            return thread.getClass().getMethod("getStackTrace").getDeclaringClass() == Thread.class
                    && isInInitialiser(thread.getStackTrace());
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }

    static boolean isInInitialiser(StackTraceElement[] frames) {
        for (StackTraceElement frame : frames) {
            if (frame.getMethodName().equals("<clinit>")) {
                return true;
            }
        }
        return false;
    }
}
