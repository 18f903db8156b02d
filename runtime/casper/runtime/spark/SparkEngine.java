package casper.runtime.spark;

import casper.runtime.Engine;
import casper.runtime.Job;
import casper.runtime.Work;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Option;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Runs each pass as one Spark job, with one task per slice. It uses only what Spark 3.5 and 4 have in common. */
public final class SparkEngine implements Engine {
    private static final int EXECUTOR_WAIT_SECONDS = 60;

    /** The RDD whose partitions are the slices, or null. */
    private final JavaRDD<?> source;

    private volatile SparkContext spark;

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
            spark = create();
        }
    }

    private static SparkContext create() throws InterruptedException, TimeoutException {
        if (System.getProperty("spark.log.level") == null) {
            silenceDefaultLog();
        }
        SparkConf conf = new SparkConf()
                .setIfMissing("spark.app.name", "casper")
                .setIfMissing("spark.master", "local[*]")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setIfMissing("spark.driver.maxResultSize", "0");
        boolean embedded = conf.get("spark.master").matches("local(\\[.*])?");
        if (embedded) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1").setIfMissing("spark.driver.bindAddress", "127.0.0.1");
        } else {
            conf.setIfMissing("spark.executor.defaultJavaOptions", "-Dfile.encoding=" + Charset.defaultCharset().name());
        }
        SparkContext created = new SparkContext(conf);
        if (embedded) {
            // The program may go on to make a context of its own, which Spark refuses while another is active.
            SparkContext$.MODULE$.clearActiveContext();
        } else if (!conf.getBoolean("spark.dynamicAllocation.enabled", false)) {
            awaitExecutor(created);
        }
        return created;
    }

    private static void silenceDefaultLog() {
        try {
            if (LoggerContext.getContext(false).getConfiguration() instanceof DefaultConfiguration) {
                Configurator.setRootLevel(Level.OFF);
            }
        } catch (LinkageError | ClassCastException otherLogger) {
            // The program has chosen another logger, and configures it itself.
        }
    }

    /** Without an executor, a job would wait for ever. */
    private static void awaitExecutor(SparkContext created) throws InterruptedException, TimeoutException {
        int seconds = Integer.getInteger("casper.cluster.wait", EXECUTOR_WAIT_SECONDS);
        long deadline = System.nanoTime() + seconds * 1_000_000_000L;
        // The driver is listed too.
        while (created.getExecutorMemoryStatus().size() < 2) {
            if (System.nanoTime() - deadline > 0) {
                created.stop();
                throw new TimeoutException("the cluster gave no executor in " + seconds + " s");
            }
            Thread.sleep(50);
        }
    }

    @Override
    public boolean embedded() {
        return spark.isLocal();
    }

    @Override
    public int parallelism() {
        return Math.max(1, spark.defaultParallelism());
    }

    @Override
    public void run(Job job) throws IOException {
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

    private void attempt(SparkContext context, Job job) throws IOException {
        JavaSparkContext java = new JavaSparkContext(context);
        JobInputs inputs = new JobInputs();
        String group = "casper-" + UUID.randomUUID();
        context.setJobGroup(group, job.name(), false);
        context.setCallSite(job.name());
        JavaRDD<?> slices = source != null ? source : CachedColumns.of(context).place(java, job, inputs);
        Broadcasts.of(context).send(java, job, inputs);
        SparkTask task = new SparkTask(inputs, source != null);
        try {
            if (job.shuffle() == null) {
                submit(slices, new RunSlice<>(job.work(), task), job, group);
            } else {
                SparkShuffle.run(slices, task, job, group);
            }
        } catch (Exception e) {
            if (!job.mustStop()) {
                throw e;
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> void submit(JavaRDD<T> slices, RunSlice<?> task, Job job, String group) {
        slices.context().runJob(slices.rdd(), (RunSlice<T>) task, new AbstractFunction2<Object, byte[], BoxedUnit>() {
            @Override
            public BoxedUnit apply(Object partition, byte[] outcome) {
                job.deliver(outcome);
                if (job.mustStop()) {
                    slices.context().cancelJobGroup(group);
                }
                return BoxedUnit.UNIT;
            }
        }, ClassTag$.MODULE$.<byte[]>apply(byte[].class));
    }

    private static final class RunSlice<T> extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, byte[]>
            implements Serializable {
        private static final long serialVersionUID = 1;

        private final Work work;
        private final SparkTask context;

        RunSlice(Work work, SparkTask context) {
            this.work = work;
            this.context = context;
        }

        @Override
        public byte[] apply(TaskContext task, scala.collection.Iterator<T> elements) {
            try {
                return work.run(task.partitionId(), context.of(task, new Iterator<T>() {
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
