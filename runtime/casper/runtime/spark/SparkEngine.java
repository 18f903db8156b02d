package casper.runtime.spark;

import casper.runtime.GuardFailed;
import casper.runtime.job.Job;
import casper.runtime.job.SliceRunner;
import casper.runtime.ship.ShippingEngine;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Option;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Runs each pass as one Spark job, with one task per slice. It uses only what Spark 3.5 and 4 have in common. */
public final class SparkEngine extends ShippingEngine {
    /** The RDD whose partitions are the slices, or null. */
    private final JavaRDD<?> source;

    private volatile SparkContext spark;

    /** The latest context that Casper made, or null. */
    private volatile SparkContext spare;

    public SparkEngine() {
        source = null;
    }

    SparkEngine(JavaRDD<?> source) {
        this.source = source;
        spark = source.context();
    }

    @Override
    public void start() throws InterruptedException, TimeoutException {
        Option<SparkContext> active = SparkContext$.MODULE$.getActive();
        if (active.isDefined() && !active.get().isStopped()) {
            spark = active.get();
        } else if (spark == null || spark.isStopped() || spark.env() != SparkEnv.get()) {
            spare = SpareContext.create();
            spark = spare;
        }
    }

    @Override
    public boolean embedded() {
        return spark.isLocal();
    }

    @Override
    public int parallelism() {
        return Cores.of(spark);
    }

    @Override
    public void run(Job job) throws IOException, InterruptedException {
        SparkContext context = spark;
        try {
            attempt(context, job);
        } catch (Exception e) {
            if (job.columns().isEmpty() || context.isStopped() || !CachedColumns.of(context).forget(job)) {
                throw e;
            }
            attempt(context, job);
        }
    }

    private void attempt(SparkContext context, Job job) throws IOException, InterruptedException {
        JavaSparkContext java = new JavaSparkContext(context);
        JobInputs inputs = new JobInputs();
        TaggedJob tagged = new TaggedJob(context, job.name());
        JavaRDD<?> slices = source != null ? source : CachedColumns.of(context).place(java, job, inputs);
        Broadcasts.of(context).send(java, job, inputs);
        SparkTask task = new SparkTask(inputs, source != null);
        Thread watcher = context.isLocal() && context != spare ? tagged.cancelIfStarved() : null;
        try {
            if (job.shuffle() == null) {
                submit(slices, new RunSlice<>(job.runner(), task), job, tagged);
            } else {
                SparkShuffle.run(slices, task, job, tagged);
            }
        } catch (Exception e) {
            boolean cancelled = e instanceof SparkException
                    && e.getMessage().matches("(?s)(\\[\\w+] )?Job \\d+ cancelled.*");
            if (!cancelled && !job.mustStop()) {
                throw e;
            }
            tagged.awaitTasks();
            if (!job.mustStop()) {
                // The program has cancelled its jobs. That would not have ended the original loop, so the loop runs.
                throw new GuardFailed("Spark's job was cancelled");
            }
        } finally {
            if (watcher != null) {
                watcher.interrupt();
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> void submit(JavaRDD<T> slices, RunSlice<?> task, Job job, TaggedJob tagged) {
        slices.context().runJob(slices.rdd(), (RunSlice<T>) task, new AbstractFunction2<Object, byte[], BoxedUnit>() {
            @Override
            public BoxedUnit apply(Object partition, byte[] report) {
                job.deliver(report);
                if (job.mustStop()) {
                    tagged.cancel();
                }
                return BoxedUnit.UNIT;
            }
        }, ClassTag$.MODULE$.<byte[]>apply(byte[].class));
    }

    private static final class RunSlice<T> extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, byte[]>
            implements Serializable {
        private static final long serialVersionUID = 1;

        private final SliceRunner runner;
        private final SparkTask context;

        RunSlice(SliceRunner runner, SparkTask context) {
            this.runner = runner;
            this.context = context;
        }

        @Override
        public byte[] apply(TaskContext task, scala.collection.Iterator<T> elements) {
            try {
                return runner.run(task.partitionId(), context.of(task, new Iterator<T>() {
                    @Override
                    public boolean hasNext() {
                        return elements.hasNext();
                    }

                    @Override
                    public T next() {
                        return elements.next();
                    }
                }));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
