package casper.runtime;

import java.util.concurrent.ConcurrentHashMap;

/** Chooses between the original loop, the JDK's threads and the engine, and learns from each fragment's runs. */
final class Monitor {
    /** The work of some loops is usually underestimated, so their estimate is multiplied by this. */
    private static final double LOW_ESTIMATE = 5;

    private static final double JOB_NS = 100e6;
    private static final double ENGINE_START_NS = 7e9;
    private static final double SHIP_ELEMENT_NS = 300;

    /** The JVM cuts a stack trace off here, which could hide a class initialiser. */
    private static final int MAX_TRACE_DEPTH = 1024;

    private static final ConcurrentHashMap<String, Account> ACCOUNTS = new ConcurrentHashMap<>();

    /** Set on a thread outside the {@link Pool} while it runs a sample, or works for an engine. */
    static final ThreadLocal<Boolean> IN_SLICE = new ThreadLocal<>();

    private static volatile boolean engineFailed;

    private Monitor() {}

    /** With one more argument, the JIT's first tier would no longer inline the caller. */
    static boolean wanted(String id, long elements, int workNs) {
        return wanted(id, elements, workNs, false);
    }

    static boolean wantedAtLeast(String id, long elements, int workNs) {
        return wanted(id, elements, workNs, true);
    }

    private static boolean wanted(String id, long elements, int workNs, boolean errsLow) {
        if (IN_SLICE.get() != null || Thread.currentThread().getName().equals(Pool.NAME)) {
            return false;
        }
        String objection = objection(id, (double) elements * workNs, elements, errsLow);
        // Each class that is loaded delays a short loop.
        if (objection != null && System.getProperty("casper.trace") != null) {
            Trace.loop(id, objection);
        }
        return objection == null;
    }

    private static String objection(String id, double estimateNs, long elements, boolean errsLow) {
        String mode = "auto".equals(System.getProperty("casper.mode", "auto")) ? "auto" : Settings.mode();
        if (mode.equals("loop")) {
            return "casper.mode is loop";
        }
        if (mode.equals("auto")) {
            if (estimateNs < Casper.SMALL_NS || elements < 2) {
                return "small input";
            }
            String objection = account(id).objection(estimateNs, errsLow ? LOW_ESTIMATE : 1, System.nanoTime());
            if (objection != null) {
                return objection;
            }
            if (Runtime.getRuntime().availableProcessors() < 2 && !clusterPays(estimateNs, 0)) {
                return "one core";
            }
        }
        if (account(id).restsAfterOverrun(System.nanoTime())) {
            return "an earlier run took too long";
        }
        // Another thread that touched the class would wait for this one, which would wait for it.
        StackTraceElement[] frames = new Throwable().getStackTrace();
        if (Threads.isInInitialiser(frames)) {
            return "inside a class initialiser";
        }
        return frames.length >= MAX_TRACE_DEPTH ? "the call stack is very deep" : null;
    }

    /** An embedded engine has the same cores as the threads, and costs more, so only a cluster can pay. */
    static boolean clusterPays(double estimateNs, long shippedElements) {
        if (engineFailed || estimateNs < JOB_NS) {
            return false;
        }
        int cores = Runtime.getRuntime().availableProcessors();
        double saved = estimateNs / cores - estimateNs / Target.clusterCores(4 * cores);
        double spent = JOB_NS + shippedElements * SHIP_ELEMENT_NS + (Target.started() ? 0 : ENGINE_START_NS);
        return saved > spent && Target.clusterConfigured();
    }

    static void abandon(String id, Throwable cause) {
        if (cause instanceof EngineFailed) {
            if (Settings.engineMode()) {
                throw (EngineFailed) cause;
            }
            engineFailed = true;
            Settings.warn("engine", cause.getMessage() + "; going on without the engine");
            Trace.loop(id, cause.getMessage());
            return;
        }
        account(id).gaveUp();
        // The message of the user's exception could be user code.
        Trace.loop(id, cause instanceof GuardFailed ? cause.getMessage() : threw(cause));
    }

    static String threw(Throwable cause) {
        return "the loop's code threw " + cause.getClass().getName();
    }

    static Account account(String id) {
        Account account = ACCOUNTS.get(id);
        if (account == null) {
            ACCOUNTS.putIfAbsent(id, new Account());
            account = ACCOUNTS.get(id);
        }
        return account;
    }
}
