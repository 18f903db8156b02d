package casper.runtime;

import casper.runtime.schedule.Engine;
import casper.runtime.schedule.Slicing;
import casper.runtime.settings.CostModel;
import java.util.List;

/**
 * Runs a plan on growing prefixes of its source. A round cuts the next part of the source into slices, and all passes
 * run on those before the next round starts. So a plan notices an exit or a failure soon after the loop would have,
 * even one that shows only when the slices are merged.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Rounds {
    /** Elements in each slice of the first round, where the loop may end at once. */
    private static final int FIRST_SLICE = 4;

    /** The limit on a round's elements, if the slices keep a value for each until they are merged. */
    private static final long MOST_KEPT = 1 << 22;

    /** How long the rounds go on before the guards are first checked between them. */
    private static final long FIRST_CHECK_NS = 20_000_000;

    private final Run run;
    private final Slicing whole;
    private final long count;
    private final Engine engine;

    private boolean expectsExit;
    private boolean startsSmall;
    private boolean isSingle;
    private long most = Long.MAX_VALUE;

    /** The slices of this round that still matter; null before the first round. */
    private Slicing round;

    private final long startNs = System.nanoTime();
    private long nextCheckNs = FIRST_CHECK_NS;

    private boolean left;
    private long elementsBefore;
    private long elementsInRound;

    /** @param count the number of elements, or an estimate */
    Rounds(Run run, Slicing whole, long count, Engine engine) {
        this.run = run;
        this.whole = whole;
        this.count = count;
        this.engine = engine;
    }

    /** Says that the loop is likely to end or skip its work early, so that the rounds start small and grow slowly. */
    public Rounds expectingExit() {
        expectsExit = true;
        startsSmall = true;
        return this;
    }

    /**
     * Says that a slice may run costly code on elements that the loop would not reach, which could take any time. The
     * plan then gives up on a slice that takes far longer than all those before it.
     */
    public Rounds watchingSlices() {
        run.clock.watchSlices();
        return this;
    }

    /** Says that the slices keep a value for each element, so that a round's length must be bounded. */
    public Rounds keepingValues() {
        most = MOST_KEPT;
        return this;
    }

    /**
     * Says that the elements may be costly, so that no estimate can size the first round. If an output's container may
     * refuse a value, which would end the loop, the first round is small. Otherwise one round takes the whole source.
     */
    public Rounds forRefusal(boolean mayRefuse) {
        isSingle = !mayRefuse;
        startsSmall = true;
        return this;
    }

    /** Starts the next round. False if the source has ended or the loop has left. There is always a first round. */
    public boolean next() {
        if (round != null && isLast()) {
            return false;
        }
        elementsBefore += elementsInRound;
        elementsInRound = 0;
        round = whole.isPartitioned || isSingle ? whole : nextRound();
        whole.source.reach(round.end());
        return true;
    }

    private boolean isLast() {
        return left || round.end() == whole.end();
    }

    /**
     * Whether to check the guards on the outputs after this round, and not only at the end. A plan whose guard is going
     * to fail may never see the loop's exit. The time between two checks doubles, which bounds their cost.
     */
    public boolean isCheckDue() {
        long spentNs = System.nanoTime() - startNs;
        if (isLast() || spentNs < nextCheckNs) {
            return false;
        }
        nextCheckNs = 2 * spentNs;
        return true;
    }

    private Slicing nextRound() {
        long from = round == null ? whole.start() : round.end();
        double unit = whole.source.offsetsPerElement();
        // A round on an engine costs a job, so there are fewer of them.
        int growth = !expectsExit ? 8 : engine == null ? 2 : 4;
        double wanted = round == null ? firstElements() * unit : (growth - 1.0) * (from - whole.start());
        long length = Math.min((long) Math.min(wanted, most * unit), whole.end() - from);
        return whole.round(from, from + length, round);
    }

    private double firstElements() {
        double budgetNs = startsSmall ? 0
                : engine == null ? CostModel.FIRST_SLICE_ON_THREADS_NS : CostModel.FIRST_SLICE_ON_ENGINE_NS;
        return whole.slices()
                * Math.max(run.clock.watchesSlices() ? 1 : FIRST_SLICE, budgetNs / Math.max(run.workNs, 1));
    }

    /**
     * Runs one pass on this round's slices, as {@link Run#over(long, Task)} does on all. Slices behind an exit that an
     * earlier pass has found are not started.
     */
    public <P extends Part> List<P> over(Task<P> task) throws Throwable {
        long length = round.end() - round.start();
        double share = length == 0 ? 0 : (double) length / (whole.end() - whole.start());
        List<P> parts = run.pass(engine, round, (long) (share * count), task);
        elementsInRound = Math.max(elementsInRound, round.elements(parts));
        run.elementCount = elementsBefore + elementsInRound;
        if (parts.get(parts.size() - 1).exit != 0) {
            left = true;
            // Later passes drop the slices behind the exit. They cannot if the slices are an engine's partitions, each
            // of which gets a task.
            round = whole.isPartitioned ? round : round.upTo(parts.size());
        }
        return parts;
    }
}
