package casper.runtime;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collection;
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

    private ShippedJob(Run run, Slicing slicing, Shipment shipment, boolean assertions, boolean shuffled) {
        super(run, slicing.slices());
        this.shipment = shipment;
        this.shuffled = shuffled;
        work = new ShippedWork(++jobs, slicing, shipment, assertions);
    }

    @SuppressWarnings("unchecked")
    static <P extends Part> List<P> run(Engine engine, Run run, Slicing slicing, Task<P> task, boolean shuffled)
            throws Throwable {
        Shipment shipment = coding(() -> new Shipment(run, task, slicing.distributed));
        if (shuffled) {
            try {
                List<Bucket> buckets = submit(engine, run, slicing, task, shipment, true);
                List<Part> parts = coding(() -> Bucket.gather(buckets));
                run.counters.merge("shuffles", 1L, Long::sum);
                return (List<P>) parts;
            } catch (GuardFailed | EngineFailed e) {
                // Merging either succeeds, or finds the first slice that fails.
                KeyCount.shuffleFailed(run);
            }
        }
        return submit(engine, run, slicing, task, shipment, false);
    }

    @SuppressWarnings("unchecked")
    private static <T> List<T> submit(Engine engine, Run run, Slicing slicing, Task<?> task, Shipment shipment,
            boolean shuffled) throws Throwable {
        ShippedJob job;
        synchronized (TURN) {
            job = new ShippedJob(run, slicing, shipment, task.getClass().desiredAssertionStatus(), shuffled);
            Target.run(engine, job);
        }
        List<byte[]> outcomes = job.outcomes.get();
        ClassLoader loader = task.getClass().getClassLoader();
        return coding(() -> {
            List<T> results = new ArrayList<>();
            for (int i = 0; i < outcomes.size(); i++) {
                job.count("bytes collected", outcomes.get(i).length);
                results.add((T) new Decoder(Outcome.body(outcomes.set(i, null)), shipment.objects(), loader).readRoot());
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
                    boolean plain = Layout.inJdk(cause.getClass());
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
        return shipment.bytes();
    }

    @Override
    public Collection<File> jars() throws IOException {
        Set<File> jars = new LinkedHashSet<>();
        for (File location : shipment.code) {
            jars.add(Jars.of(location));
        }
        return jars;
    }

    @Override
    public boolean mustStop() {
        return outcomes.settled() && outcomes.needed() < tasks();
    }
}
