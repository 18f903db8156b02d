package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.Run;
import casper.runtime.settings.CostModel;
import casper.runtime.source.Distributed;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * The questions about cost that generated code asks before it runs a plan. {@link CostModel} has the constants.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Costs {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Copying a text of this many characters, or multiplying numbers of this many bits, takes about a microsecond. */
    private static final int SHORT = 2048;

    private Costs() {}

    /** Fails for a long text or big number, which the plan works on for every element and the loop only for some. */
    public static void requireShort(Object operand) {
        Object digits = operand instanceof BigDecimal ? ((BigDecimal) operand).unscaledValue() : operand;
        if (digits instanceof BigInteger ? ((BigInteger) digits).bitLength() > SHORT
                : digits instanceof CharSequence && ((CharSequence) digits).length() > SHORT) {
            throw new GuardFailed("a text or a big number is too long to work on for every element");
        }
    }

    /** Whether a plan beats its loop. Each argument is in nanoseconds for one element. */
    public static boolean pays(int own, int parallelOverhead, int serialOverhead) {
        return ((double) own + parallelOverhead) / CORES + serialOverhead <= CostModel.MOST_PLAN_SHARE * own;
    }

    /** Whether the loop itself would first have to fetch the elements from a cluster. */
    public static boolean isRemote(Iterable<?> source) {
        return source instanceof Distributed;
    }

    /**
     * The number of keys in one slice beyond which, in {@code auto} mode, merging would eat up what the slices gain.
     */
    public static int keyLimit(long elements, int workNs) {
        if ("engine".equals(System.getProperty("casper.mode"))) {
            return Integer.MAX_VALUE;
        }
        double gainNs = (double) elements * workNs * (1 - 1.0 / Math.max(CORES, 2));
        return (int) Math.max(CostModel.FEW_KEYS,
                gainNs / (CostModel.SLICES_PER_CORE * CORES * CostModel.MERGE_KEY_NS));
    }

    /** The length of an array of which each slice fills its own copy. Fails where merging them would not pay. */
    public static int cells(int length, int keyLimit) {
        if (length / CostModel.CELLS_PER_KEY > keyLimit) {
            throw new GuardFailed("the array is too long for the plan to beat the loop");
        }
        return length;
    }

    /** The number, from 1, of the first plan that moved the fewest bytes on the sample. */
    public static int cheapest(Run run, long... bytes) {
        int best = 0;
        for (int plan = 0; plan < bytes.length; plan++) {
            run.estimate("cost of plan " + (plan + 1), bytes[plan]);
            best = bytes[plan] < bytes[best] ? plan : best;
        }
        run.plan(best + 1);
        return best + 1;
    }
}
