package casper.runtime.auto;

import casper.runtime.settings.CostModel;

/**
 * What {@code auto} mode may spend on one fragment's plan. Each execution pays in a small share of the loop's time, and
 * each run of the plan what it gained or lost, so that losses never add up to more than about that share.
 */
final class Budget {
    /** After a slice has overrun, the plan rests this many times as long as the run took. */
    private static final int OVERRUN_REST = 30;

    private boolean hasOverrun;
    private long restsUntilNs;

    private double creditNs;
    private boolean started;
    private int failures;
    private long rest;

    /** When the loop last began, and the estimate for it; 0 if the plan ran instead. */
    private long beganNs;

    private double begunEstimateNs;

    /** The time from one beginning to the next, over the estimate: an upper bound on the loop's real pace. */
    private double lastPace = Double.POSITIVE_INFINITY;

    /** The lesser of the last two, since the program may have done much else in between. */
    private double pace = Double.POSITIVE_INFINITY;

    /**
     * Null when the plan is worth running.
     *
     * @param weight by how much the estimate may be too low
     */
    synchronized String objection(double estimateNs, double weight, long nowNs) {
        if (begunEstimateNs > 0) {
            double latest = (nowNs - beganNs) / begunEstimateNs;
            pace = Math.min(lastPace, latest);
            lastPace = latest;
        }
        double loopNs = estimateNs * Math.min(weight, pace);
        creditNs = Math.min(CostModel.MOST_CREDIT_NS, creditNs + CostModel.LOSS_SHARE * loopNs);
        String objection = null;
        if (creditNs < (started || loopNs >= CostModel.LONG_LOOP_NS ? 0 : CostModel.WARM_UP_NS)) {
            objection = started ? "earlier runs did not beat the loop" : "too little work so far to repay starting threads";
        } else if (rest > 0) {
            rest--;
            objection = "earlier runs gave up";
        }
        beganNs = nowNs;
        begunEstimateNs = objection == null ? 0 : estimateNs;
        return objection;
    }

    /** @param slicesNs the time of the slices together, which is another upper bound on the loop's */
    synchronized void ran(double estimateNs, long slicesNs, long tookNs) {
        started = true;
        failures = 0;
        creditNs = Math.min(CostModel.MOST_CREDIT_NS, creditNs + (estimateNs > 0 ? Math.min(slicesNs, pace * estimateNs) : slicesNs) - tookNs);
    }

    /** A slice took so long that the plan gave up. That loses seconds, however short the loop is. */
    synchronized void overran(long tookNs, long nowNs) {
        hasOverrun = true;
        restsUntilNs = nowNs + OVERRUN_REST * tookNs;
    }

    synchronized boolean restsAfterOverrun(long nowNs) {
        return hasOverrun && nowNs - restsUntilNs < 0;
    }

    /** Each failure in a row makes the pause four times as long. */
    synchronized void gaveUp() {
        failures = Math.min(failures + 1, 10);
        rest = (1L << 2 * failures) - 1;
    }
}
