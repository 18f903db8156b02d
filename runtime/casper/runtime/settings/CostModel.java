package casper.runtime.settings;

/**
 * What the support takes its own operations to cost, and the thresholds that follow from that. They decide only where
 * and in how many pieces a plan runs, never what it computes. A bound that protects against a hang stands beside its
 * guard instead. Times are in nanoseconds.
 */
public final class CostModel {
    // Whether auto mode runs a plan at all.

    /** Below this much estimated work, handing a loop to other threads costs more than it saves. */
    public static final long SMALL_LOOP_NS = 500_000;
    /**
     * The work of a loop over a file, or with an inner loop of unknown length, is usually this many times its estimate.
     */
    public static final double UNDERESTIMATE_FACTOR = 5;
    /** A plan is worth running only if it is expected to take at most this share of the loop's time. */
    public static final double MOST_PLAN_SHARE = 0.8;
    /** A plan's first runs lose about this much to loading and compiling code. */
    public static final double WARM_UP_NS = 60e6;
    /** One execution of this length repays the warm-up by itself. */
    public static final double LONG_LOOP_NS = 600e6;
    /** The share of the loop's time that trying its plan may lose. */
    public static final double LOSS_SHARE = 0.03;
    /** The most time saved that is credited to a plan, so that old gains do not pay for a long row of losses. */
    public static final double MOST_CREDIT_NS = 200e6;
    /**
     * The size assumed for a source that does not tell: too small for a cheap body's plan, and enough for a heavy
     * one's.
     */
    public static final long UNKNOWN_SIZE = 1000;

    // Whether auto mode uses a cluster.

    /** The fixed cost of one job. */
    public static final double JOB_NS = 100e6;
    public static final double ENGINE_START_NS = 7e9;
    /** The cost of sending one element to a worker. */
    public static final double SHIP_ELEMENT_NS = 300;
    /** A cluster of unknown size is taken to have this many times the cores of this machine. */
    public static final int CLUSTER_CORES_FACTOR = 4;

    // How a source is cut.

    /** Several slices for each core even out slices of unequal work. */
    public static final int SLICES_PER_CORE = 2;
    /** With less work than this for each core, an engine's further tasks cost more than they even out. */
    public static final double BRIEF_JOB_NS = 100e6;
    /** Where only a failure could end the loop early, each slice of the first round gets about this much work. */
    public static final double FIRST_SLICE_ON_THREADS_NS = 2e6;
    public static final double FIRST_SLICE_ON_ENGINE_NS = 250e6;

    // How the slices' tables are merged.

    /** What the calling thread spends on one key of one slice, to merge and commit it. */
    public static final double MERGE_KEY_NS = 400;
    /** This many keys are merged in a few milliseconds, so they are always allowed. */
    public static final int FEW_KEYS = 1 << 13;
    /** This many cells of an array are merged in the time of one key. */
    public static final int CELLS_PER_KEY = 40;
    /** From this many keys in all, a shuffle beats merging on the driver. */
    public static final int SHUFFLE_KEYS = 1_000_000;
    /** A shuffle handles each key twice more, so it needs more than twice the driver's one thread. */
    public static final int FEWEST_SHUFFLE_CORES = 4;
    /** A join's inner side with more rows than this is shuffled, and not broadcast. */
    public static final int BROADCAST_ROWS = 1_000_000;

    private CostModel() {}
}
