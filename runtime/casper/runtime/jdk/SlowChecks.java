package casper.runtime.jdk;

import casper.runtime.GuardFailed;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Bounds the cost of the checks that copy or serialise a container to learn what no method tells. One of them can take
 * a thousand times as long as the loop's own use of the container.
 */
public final class SlowChecks {
    /**
     * The time that a thread may spend on checks in a row. It is not renewed for each plan, or many short runs would
     * add up.
     */
    private static final long MOST_CREDIT_NS = 1_000_000_000L;

    /** A thread earns back one second for checks in each period of this many seconds. */
    private static final int REFILL_SECONDS = 4;

    private static final int FIRST_SWEEP = 256;

    /** The remembered answers, by identity hash code. Two objects with the same code merely displace each other. */
    private static final Map<Integer, Verdict> VERDICTS = new ConcurrentHashMap<>();

    /** At this many verdicts, those about objects that have been collected are dropped. */
    private static int sweepAt = FIRST_SWEEP;

    private static final ThreadLocal<Credit> CREDIT = ThreadLocal.withInitial(Credit::new);

    private static final class Credit {
        long leftNs = MOST_CREDIT_NS;
        long asOfNs = System.nanoTime();
    }

    private static final class Verdict extends WeakReference<Object> {
        final boolean passed;

        Verdict(Object object, boolean passed) {
            super(object);
            this.passed = passed;
        }
    }

    private SlowChecks() {}

    /** Runs the check, or fails a guard if earlier ones have used up the time. */
    public static <T> T run(Supplier<T> check) {
        Credit credit = CREDIT.get();
        long startNs = System.nanoTime();
        credit.leftNs = Math.min(MOST_CREDIT_NS, credit.leftNs + (startNs - credit.asOfNs) / REFILL_SECONDS);
        credit.asOfNs = startNs;
        if (credit.leftNs < 0) {
            throw new GuardFailed("checking the loop's containers takes too long");
        }
        T result = check.get();
        credit.leftNs -= System.nanoTime() - startNs;
        return result;
    }

    /**
     * Runs a test that always gives the same answer for one object, and remembers the answer. One object must always
     * come with the same test.
     */
    static boolean remembered(Object object, Predicate<Object> test) {
        Verdict verdict = VERDICTS.get(System.identityHashCode(object));
        if (verdict == null || verdict.get() != object) {
            verdict = new Verdict(object, test.test(object));
            remember(System.identityHashCode(object), verdict);
        }
        return verdict.passed;
    }

    private static synchronized void remember(int code, Verdict verdict) {
        if (VERDICTS.size() >= sweepAt) {
            VERDICTS.values().removeIf(old -> old.get() == null);
            sweepAt = 2 * VERDICTS.size() + FIRST_SWEEP;
        }
        VERDICTS.put(code, verdict);
    }
}
