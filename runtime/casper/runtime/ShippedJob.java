package casper.runtime;

import casper.runtime.jdk.Classes;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;

/** A job for workers in other JVMs. The task goes out in a {@link Shipment}, and the parts come back encoded. */
final class ShippedJob extends Job {
    /** A worker holds one job's statics at a time, so jobs take turns. */
    private static final Object TURN = new Object();

    private static long jobs;

    private final Shipment shipment;
    private final ShippedWork work;
    private final boolean shuffled;
    private final Map<String, byte[]> inputs;
    private final Columns.Names columns;

    /** Each slice's shares of a {@link ShuffleJoin}; otherwise empty. */
    private final List<Shipment.Input> shares;

    private ShippedJob(Run run, Slicing slicing, Shipment shipment, boolean shuffled, List<Shipment.Input> shares) {
        super(run, slicing.slices());
        this.shipment = shipment;
        this.shuffled = shuffled;
        this.shares = shares;
        inputs = shipment.bytes();
        shares.forEach(share -> inputs.put(share.digest, share.bytes));
        columns = slicing.columns == null ? null : slicing.columns.cut(slicing, inputs);
        work = new ShippedWork(++jobs, slicing, shipment, shares, columns);
    }

    @SuppressWarnings("unchecked")
    static <P extends Part> List<P> run(Engine engine, Run run, Slicing slicing, Task<P> task, boolean shuffled)
            throws Throwable {
        if (!run.joins.isEmpty()) {
            try {
                return (List<P>) join(engine, run, slicing, task);
            } catch (GuardFailed e) {
                // Broadcasting either succeeds, or finds the first slice that fails.
                run.counters.merge("shuffle joins given up", 1L, Long::sum);
            }
        }
        Shipment shipment = coding(() -> Shipment.of(run, task, slicing.distributed, Collections.emptyMap()));
        if (shuffled) {
            try {
                List<Bucket> buckets = submit(engine, run, slicing, task, shipment, true, Collections.emptyList());
                List<Part> parts = coding(() -> Bucket.gather(buckets));
                run.counters.merge("shuffles", 1L, Long::sum);
                return (List<P>) parts;
            } catch (GuardFailed | EngineFailed e) {
                // Merging either succeeds, or finds the first slice that fails.
                KeyCount.shuffleFailed(run);
            }
        }
        return submit(engine, run, slicing, task, shipment, false, Collections.emptyList());
    }

    private static List<Part> join(Engine engine, Run run, Slicing slicing, Task<?> task) throws Throwable {
        Shipment shipment = coding(() -> Shipment.of(run, task, slicing.distributed, run.joins.standIns()));
        List<Part> parts = run.joins.run(slicing.slices(), shares -> {
            List<Shipment.Input> encoded = new ArrayList<>();
            for (Share[] own : shares) {
                encoded.add(coding(() -> shipment.beside(own)));
            }
            return submit(engine, run, slicing, task, shipment, false, encoded);
        });
        run.counters.merge("shuffle joins", 1L, Long::sum);
        return parts;
    }

    @SuppressWarnings("unchecked")
    private static <T> List<T> submit(Engine engine, Run run, Slicing slicing, Task<?> task, Shipment shipment,
            boolean shuffled, List<Shipment.Input> shares) throws Throwable {
        ShippedJob job;
        synchronized (TURN) {
            job = new ShippedJob(run, slicing, shipment, shuffled, shares);
            Target.run(engine, job);
        }
        List<byte[]> outcomes = job.outcomes.get();
        ClassLoader loader = task.getClass().getClassLoader();
        return coding(() -> {
            List<T> results = new ArrayList<>();
            for (int i = 0; i < outcomes.size(); i++) {
                job.count("bytes collected", outcomes.get(i).length);
                List<List<Object>> objects = new ArrayList<>(shipment.objects());
                if (!shares.isEmpty()) {
                    objects.add(shares.get(i).objects);
                }
                results.add((T) new Decoder(Outcome.reader(outcomes.set(i, null)), objects, loader).readRoot());
            }
            return results;
        });
    }

    /** Encodes or decodes on a deep stack. Whatever goes wrong there is a guard's failure. */
    static <T> T coding(final Callable<T> action) {
        return new Background<T>("casper-codec") {
            @Override
            T compute() {
                try {
                    return action.call();
                } catch (GuardFailed e) {
                    throw e;
                } catch (Throwable e) {
                    Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
                    boolean plain = Classes.inJdk(cause.getClass());
                    throw new GuardFailed("shipping the data failed: " + (plain ? cause : cause.getClass().getName()));
                }
            }
        }.call();
    }

    @Override
    public Work work() {
        return work;
    }

    @Override
    public Shuffle shuffle() {
        return shuffled ? new ShuffledWork(work, tasks()) : null;
    }

    @Override
    public Map<String, byte[]> inputs() {
        return inputs;
    }

    @Override
    public List<List<String>> columns() {
        return columns == null ? super.columns() : columns.byArray();
    }

    @Override
    public Collection<File> jars() throws IOException {
        Set<File> jars = new LinkedHashSet<>();
        for (File location : shipment.code.locations()) {
            jars.add(Jars.of(location));
        }
        return jars;
    }

    @Override
    public boolean mustStop() {
        return outcomes.settled() && outcomes.needed() < tasks();
    }
}
