package casper.runtime;

import java.util.concurrent.ConcurrentHashMap;

/** Chooses between the original loop, the JDK's threads and the engine, and learns from each fragment's runs. */
final class Monitor {
    /** A fragment's first run loads and compiles code for some tens of milliseconds. This much work repays that. */
    private static final double COLD_NS = 100e6;

    private static final double JOB_NS = 100e6;
    private static final double ENGINE_START_NS = 7e9;
    private static final double SHIP_ELEMENT_NS = 300;

    /** The JVM cuts a stack trace off here, which could hide a class initialiser. */
    private static final int MAX_TRACE_DEPTH = 1024;

    private static final ConcurrentHashMap<String, History> HISTORIES = new ConcurrentHashMap<>();

    /** Set on a thread while it runs a task or a sample. */
    static final ThreadLocal<Boolean> IN_SLICE = new ThreadLocal<>();

    private static volatile boolean engineFailed;

    private Monitor() {}

    /** What one fragment's earlier executions showed. */
    private static final class History {
        private double offeredNs;
        private int losses;
        private long rest;

        /** Null when the plan is worth running. */
        synchronized String objection(double estimateNs) {
            offeredNs += estimateNs;
            if (offeredNs < COLD_NS) {
                return "too little work so far to repay starting threads";
            }
            if (rest > 0) {
                rest--;
                return "earlier runs did not beat the loop";
            }
            return null;
        }

        /** Each loss in a row makes the pause four times as long, so that all the losses stay a small share. */
        synchronized void record(boolean won) {
            losses = won ? 0 : Math.min(losses + 1, 10);
            rest = (1L << 2 * losses) - 1;
        }
    }

    static boolean wanted(String id, long elements, int workNs) {
        if (IN_SLICE.get() != null) {
            return false;
        }
        String objection = objection(id, (double) elements * workNs, elements);
        if (objection != null) {
            Trace.loop(id, objection);
        }
        return objection == null;
    }

    private static String objection(String id, double estimateNs, long elements) {
        String mode = Settings.mode();
        if (mode.equals("loop")) {
            return "casper.mode is loop";
        }
        if (mode.equals("auto")) {
            if (estimateNs < Casper.SMALL_NS || elements < 2) {
                return "small input";
            }
            String objection = history(id).objection(estimateNs);
            if (objection != null) {
                return objection;
            }
            if (Runtime.getRuntime().availableProcessors() < 2 && !clusterPays(estimateNs, 0)) {
                return "one core";
            }
        }
        // Another thread that touched the class would wait for this one, which would wait for it.
        StackTraceElement[] frames = new Throwable().getStackTrace();
        for (StackTraceElement frame : frames) {
            if (frame.getMethodName().equals("<clinit>")) {
                return "inside a class initialiser";
            }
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

    /** Whether a committed run took less time than its slices did together, which is about the loop's time. */
    static void record(String id, boolean won) {
        history(id).record(won);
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
        record(id, false);
        // The message of the user's exception could be user code.
        Trace.loop(id, cause instanceof GuardFailed ? cause.getMessage() : threw(cause));
    }

    static String threw(Throwable cause) {
        return "the loop's code threw " + cause.getClass().getName();
    }

    private static History history(String id) {
        History history = HISTORIES.get(id);
        if (history == null) {
            HISTORIES.putIfAbsent(id, new History());
            history = HISTORIES.get(id);
        }
        return history;
    }
}
