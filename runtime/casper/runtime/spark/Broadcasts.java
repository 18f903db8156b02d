package casper.runtime.spark;

import casper.runtime.job.Job;
import java.io.File;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** What one context's executors have been sent: jars, and the inputs of recent jobs. */
final class Broadcasts {
    /**
     * An input that this many jobs in a row did not use is destroyed. One turn of an iterative program may run several
     * jobs.
     */
    static final int KEPT_JOBS = 8;

    private static final Map<SparkContext, Broadcasts> ALL = new WeakHashMap<>();

    private final Set<File> jars = new HashSet<>();
    private final Map<String, Broadcast<byte[]>> sent = new HashMap<>();
    private final Map<String, Long> lastUse = new HashMap<>();
    private long jobs;

    static synchronized Broadcasts of(SparkContext context) {
        return ALL.computeIfAbsent(context, key -> new Broadcasts());
    }

    /** Adds a jar, unless spark-submit or the program has. */
    synchronized void addJar(JavaSparkContext spark, File jar) {
        String name = "/" + jar.getName();
        if (!spark.isLocal() && jars.add(jar) && spark.jars().stream().noneMatch(url -> url.endsWith(name))) {
            spark.addJar(jar.toURI().toString());
        }
    }

    /** Broadcasts what is large and new. */
    synchronized void send(JavaSparkContext spark, Job job, JobInputs inputs) throws IOException {
        if (job.inputs().isEmpty()) {
            return;
        }
        for (File jar : job.jars()) {
            addJar(spark, jar);
        }
        jobs++;
        job.count("bytes broadcast", 0);
        for (Map.Entry<String, byte[]> input : job.inputs().entrySet()) {
            String digest = input.getKey();
            if (inputs.isInPartition(digest)) {
                continue;
            }
            if (!sent.containsKey(digest) && inputs.carry(digest, input.getValue())) {
                job.count("bytes broadcast", input.getValue().length);
                continue;
            }
            if (!sent.containsKey(digest)) {
                sent.put(digest, spark.broadcast(input.getValue()));
                job.count("bytes broadcast", input.getValue().length);
            }
            inputs.refer(digest, sent.get(digest));
            lastUse.put(digest, jobs);
        }
        for (String digest : new HashSet<>(sent.keySet())) {
            if (lastUse.get(digest) < jobs - KEPT_JOBS) {
                lastUse.remove(digest);
                sent.remove(digest).destroy();
            }
        }
    }
}
