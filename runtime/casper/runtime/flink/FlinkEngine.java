package casper.runtime.flink;

import casper.runtime.job.Job;
import casper.runtime.ship.ShippingEngine;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.LocalStreamEnvironment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Runs each pass as one DataStream job in batch mode. */
public final class FlinkEngine extends ShippingEngine {
    private static final int END_WAIT_SECONDS = 10;

    private Configuration base;
    private EmbeddedCluster cluster;

    @Override
    public void start() {
        if (base != null) {
            return;
        }
        startLoggerQuietly();
        // Under `flink run` this has the cluster's settings. It is not used itself, since it prints to standard output.
        StreamExecutionEnvironment context = StreamExecutionEnvironment.getExecutionEnvironment();
        Configuration conf = context instanceof LocalStreamEnvironment
                ? new Configuration() : Configuration.fromMap(context.getConfiguration().toMap());
        for (String name : System.getProperties().stringPropertyNames()) {
            if (name.matches("(execution|rest|jobmanager|taskmanager|parallelism|pipeline|metrics)\\..*")) {
                conf.setString(name, System.getProperty(name));
            }
        }
        if (conf.getOptional(DeploymentOptions.TARGET).orElse("local").equals("local")) {
            cluster = new EmbeddedCluster(conf);
        }
        base = conf;
    }

    /** With no logger on the class path, SLF4J says so in six lines, and this version has no setting against that. */
    private static void startLoggerQuietly() {
        if (LoggerFactory.class.getResource("/org/slf4j/impl/StaticLoggerBinder.class") != null) {
            return;
        }
        PrintStream errors = System.err;
        System.setErr(new PrintStream(errors, true) {
            @Override
            public void println(String line) {
                if (line == null || !line.startsWith("SLF4J:")) {
                    errors.println(line);
                }
            }
        });
        try {
            LoggerFactory.getILoggerFactory();
            MDC.getMDCAdapter();
        } finally {
            System.setErr(errors);
        }
    }

    @Override
    public boolean embedded() {
        return cluster != null;
    }

    @Override
    public int parallelism() {
        return embedded() ? cluster.slots : Math.max(1, base.get(CoreOptions.DEFAULT_PARALLELISM));
    }

    @Override
    public void run(Job job) throws Exception {
        if (embedded()) {
            try {
                run(job, cluster.acquire());
            } finally {
                cluster.release();
            }
            return;
        }
        Configuration conf = new Configuration(base);
        Set<String> jars = new LinkedHashSet<>(conf.getOptional(PipelineOptions.JARS).orElse(new ArrayList<>()));
        for (File jar : job.jars()) {
            jars.add(jar.toURI().toString());
        }
        run(job, conf.set(PipelineOptions.JARS, new ArrayList<>(jars)));
    }

    private DataStream<Tuple3<Integer, Boolean, byte[]>> chunks(StreamExecutionEnvironment flink, Job job) {
        int subtasks = Math.min(parallelism(), job.tasks());
        DataStream<Integer> tasks = flink.fromData(job.tasks()).broadcast();
        if (job.shuffle() == null) {
            return tasks.flatMap(new RunSlices(job), Operator.CHUNK).name(job.name()).setParallelism(subtasks);
        }
        return tasks.flatMap(new SplitSlices(job), Operator.BLOCK).name(job.name()).setParallelism(subtasks)
                .partitionCustom((Integer bucket, int count) -> bucket % count, new ReduceBuckets.BucketOf())
                .flatMap(new ReduceBuckets(job), Operator.CHUNK).name(job.name() + " by key").setParallelism(subtasks);
    }

    @SuppressWarnings("try") // closing may be interrupted
    private void run(Job job, Configuration conf) throws Exception {
        // Reports must reach the driver while later slices still run, since those may never end.
        conf.setString("execution.batch-shuffle-mode", "ALL_EXCHANGES_PIPELINED");
        conf.setString("jobmanager.scheduler", "Default");
        conf.set(DeploymentOptions.ATTACHED, true);
        StreamExecutionEnvironment flink = new StreamExecutionEnvironment(conf, FlinkEngine.class.getClassLoader());
        flink.setRuntimeMode(RuntimeExecutionMode.BATCH).setParallelism(1).getConfig().disableClosureCleaner();
        Map<Integer, ByteArrayOutputStream> partial = new HashMap<>();
        CloseableIterator<Tuple3<Integer, Boolean, byte[]>> collected = chunks(flink, job).collectAsync();
        JobClient client = flink.executeAsync(job.name());
        try (CloseableIterator<Tuple3<Integer, Boolean, byte[]>> chunks = collected) {
            while (!job.mustStop() && chunks.hasNext()) {
                Tuple3<Integer, Boolean, byte[]> chunk = chunks.next();
                partial.computeIfAbsent(chunk.f0, task -> new ByteArrayOutputStream()).write(chunk.f2);
                if (chunk.f1) {
                    job.deliver(partial.remove(chunk.f0).toByteArray());
                }
            }
        }
        if (job.mustStop()) {
            awaitTasks(client);
        }
    }

    /** Closing the results only asks Flink to cancel the job. */
    private static void awaitTasks(JobClient client) throws InterruptedException {
        try {
            client.getJobExecutionResult().get(END_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException cancelledOrSlow) {
            return;
        }
    }
}
