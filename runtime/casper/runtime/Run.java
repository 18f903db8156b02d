package casper.runtime;

import casper.runtime.jdk.Jdk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One execution of a plan: guards, one or more passes over slices, then the commit. Whatever a method throws goes to
 * {@link Casper#abandon}. A run belongs to the thread that made it.
 */
public final class Run {
    /** How many elements {@code sample} visits. */
    public static final int SAMPLE = 5000;

    /** With less work than this for each core, an engine's second round of tasks costs more than it evens out. */
    private static final double BRIEF_NS = 100e6;

    /** An element that should be slight may take this many times its estimate. */
    private static final int SLIGHT_FACTOR = 50;

    final String id;
    final Map<String, Double> estimates = new LinkedHashMap<>();
    final Map<String, Long> counters = new LinkedHashMap<>();
    final List<String> statics = new ArrayList<>();
    final ShuffleJoin joins = new ShuffleJoin();
    Class<?> anchor;
    int plan;
    int slices;
    long elements;
    final int workNs;

    /** See {@link Rounds#watchingSlices}. */
    boolean watchesSlices;

    private final boolean engineMode = Settings.engineMode();
    private final long startNs = System.nanoTime();
    private long slicesNs;
    private double mostElementNs = Double.POSITIVE_INFINITY;
    private boolean keyed;
    private Columns columns;

    /** Chosen by the first pass, like the number of slices. Null for the JDK's threads. */
    private Engine engine;

    /** The first source that lives on the engine already. */
    private Distributed<?> distributed;

    /** The copy that {@link #firstElements} has begun, or null. */
    private Prefix<?> prefix;

    /**
     * @param id the fragment
     * @param plan the plan's number, for the trace
     * @param workNs the estimated nanoseconds of work for one element
     */
    public Run(String id, int plan, int workNs) {
        this.id = id;
        this.plan = plan;
        this.workNs = workNs;
    }

    /** A guard. */
    public void require(boolean condition, String why) {
        if (!condition) {
            throw new GuardFailed(why);
        }
    }

    /** A guard on the source, for a program that could notice a walk of a tree's range. */
    public void requireNoRange(Iterable<?> source) {
        require(source == null || !Jdk.mayShowRange(source), "walking a range of a tree may run the program's own code");
    }

    /**
     * The source's elements in iteration order, with a constant-time {@code get}: an array-backed list itself, or a
     * copy. A guard fails for null, and where iterating could run user code.
     */
    public <T> List<T> elements(Iterable<T> source) {
        if (distributed == null && source instanceof Distributed) {
            distributed = (Distributed<?>) source;
        }
        return Elements.of(source);
    }

    /**
     * The same for a loop that may leave early: a copy starts empty, and {@link #rounds(List)} fills it as it goes. A
     * guard fails for a view whose elements would have to be counted.
     */
    public <T> List<T> firstElements(Iterable<T> source) {
        if (source == null || source instanceof Distributed || Jdk.isArrayBacked(source) || !Jdk.isIterable(source)) {
            return elements(source);
        }
        require(Jdk.keepsSize(source), "the loop may leave early, and the size of its source is not known");
        Prefix<T> begun = new Prefix<>(source);
        prefix = begun;
        return begun.elements;
    }

    /**
     * Declares static fields that the tasks read, each as {@code "binary.Name#field"}, to be found through the class
     * loader of {@code anchor}. A cluster's workers get their values.
     */
    public void statics(Class<?> anchor, String... fields) {
        this.anchor = anchor;
        Collections.addAll(statics, fields);
    }

    /**
     * Allows the next pass, which must have no exit, to shuffle its parts' {@link Keyed} tables. Each key then comes
     * back only in the first part that had it, with the values of all the slices combined in order.
     */
    public void keyed() {
        keyed = true;
    }

    /**
     * Gives the next pass arrays of primitives that it reads only at {@code start} plus the position, through
     * {@link Slice#column}. A cluster's workers then get their own slices' elements alone.
     */
    public void columns(int start, Object... arrays) {
        columns = new Columns(start, 0, arrays);
    }

    /** Declares that the tasks find these rows through this index, so that a worker need not have them all. */
    public void join(JoinIndex index, List<?> rows) {
        joins.add(index, rows);
    }

    /**
     * Says that the plan works on texts, big numbers or keys where the loop may not, which is slight only if they are
     * short. The plan then gives up on a slice that takes far longer than its estimate.
     */
    public void expectSlightElements() {
        mostElementNs = (double) SLIGHT_FACTOR * workNs;
    }

    /** Says which plan the monitor chose. */
    public void plan(int plan) {
        this.plan = plan;
    }

    /** Records one of the monitor's estimates in the trace. */
    public void estimate(String name, double value) {
        estimates.put(name, value);
    }

    /** Runs the task on the first {@link #SAMPLE} of {@code count} positions, on the calling thread. */
    public <P extends Part> P sample(long count, Task<P> task) throws Throwable {
        return new Slice(0, 0, Math.max(0, Math.min(count, SAMPLE)), null).sample(task, SAMPLE);
    }

    /** Runs the task on the file's first {@link #SAMPLE} lines, on the calling thread. */
    public <P extends Part> P sample(TextFile file, Task<P> task) throws Throwable {
        return file.cut(1).slice(0).sample(task, SAMPLE);
    }

    /**
     * Runs the task on consecutive slices of the positions {@code 0 <= k < count}; some slices may be empty. Every pass
     * of a run has as many slices, so equal counts give equal slices.
     *
     * @return the parts in slice order, up to and including the first that has an exit; never empty. Later slices are
     *     cancelled, and their failures are ignored.
     * @throws Throwable what the first failing slice threw, unless an earlier one has an exit
     */
    public <P extends Part> List<P> over(long count, Task<P> task) throws Throwable {
        Slicing slicing = cut(Math.max(count, 0));
        elements = Math.max(elements, slicing.end());
        return pass(engineFor(slicing), slicing, slicing.end(), task);
    }

    /** The same over a file's lines, which the task reads with {@link Slice#nextLine}. */
    public <P extends Part> List<P> over(TextFile file, Task<P> task) throws Throwable {
        file.check();
        long estimate = file.estimatedLines();
        List<P> parts = pass(place(estimate, 0), file.cut(slices), estimate, task);
        elements = Math.max(elements, lines(parts));
        return parts;
    }

    /** The positions {@code 0 <= k < count}, for passes that run on a growing prefix. */
    public Rounds rounds(long count) {
        return rounds(Math.max(count, 0), null);
    }

    /** The same for the positions of what {@link #elements} or {@link #firstElements} gave. */
    public Rounds rounds(List<?> source) {
        return prefix != null && prefix.elements == source ? rounds(prefix.size, prefix) : rounds(source.size());
    }

    /** The same for a file's lines. */
    public Rounds rounds(TextFile file) throws IOException {
        file.check();
        long estimate = file.estimatedLines();
        Engine on = place(estimate, 0);
        return new Rounds(this, file.cut(slices), estimate, on, null);
    }

    private Rounds rounds(long count, Prefix<?> growing) {
        Slicing slicing = cut(count);
        return new Rounds(this, slicing, count, engineFor(slicing), growing);
    }

    /** Distributed data is cut at its own partitions. */
    private Slicing cut(long count) {
        if (distributed != null && distributed.size() == count) {
            engine = distributed.engine();
            slices = distributed.boundaries().length - 1;
            return new Slicing(distributed.boundaries(), null, distributed);
        }
        place(count, count);
        return Slicing.even(slices, 0, count, null);
    }

    private Engine engineFor(Slicing slicing) {
        return slicing.distributed != null ? engine : place(slicing.end(), slicing.end());
    }

    static long lines(List<? extends Part> parts) {
        long lines = 0;
        for (Part part : parts) {
            lines += part.elements;
        }
        return lines;
    }

    private Engine place(long count, long shipped) {
        if (slices > 0) {
            return distributed == null || engine == null ? engine : Target.engine();
        }
        if (engineMode) {
            engine = Target.name().isEmpty() ? null : Target.engine();
        } else if (Monitor.clusterPays((double) count * workNs, shipped)) {
            Engine started = Target.engine();
            engine = started.embedded() ? null : started;
        }
        int cores = engine == null ? Runtime.getRuntime().availableProcessors() : engine.parallelism();
        boolean isBrief = engine != null && (double) count * workNs < cores * BRIEF_NS;
        slices = Settings.count("casper.partitions", isBrief ? cores : 2 * cores);
        return engine;
    }

    <P extends Part> List<P> pass(Engine on, Slicing slicing, long count, Task<P> task) throws Throwable {
        boolean mayShuffle = keyed;
        keyed = false;
        slicing.columns = columns;
        columns = null;
        if (on != null && (!on.embedded() || Boolean.getBoolean("casper.ship") && slicing.distributed == null)) {
            return ShippedJob.run(on, this, slicing, task,
                    mayShuffle && KeyCount.wantsShuffle(this, on, slicing, count, task));
        }
        Pass<P> pass = new Pass<>(slicing, task, watchesSlices ? slicesNs : -1, mostElementNs);
        try {
            List<P> parts = on == null ? pass.onThreads() : SharedJob.run(on, this, pass);
            slicesNs += pass.spentNs(pass.slices());
            return parts;
        } finally {
            if (pass.hasOverrun) {
                long nowNs = System.nanoTime();
                Monitor.account(id).overran(nowNs - startNs, nowNs);
            }
        }
    }

    /** Says that the outputs are written. Never throws. */
    public void committed() {
        if (!engineMode && engine == null) {
            Monitor.account(id).ran((double) elements * workNs, slicesNs, System.nanoTime() - startNs);
        }
        Trace.ran(this, engineMode || engine != null ? "engine" : "threads");
    }
}
