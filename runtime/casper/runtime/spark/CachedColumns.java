package casper.runtime.spark;

import casper.runtime.job.Job;
import casper.runtime.ship.ColumnPieces;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BiPredicate;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The columns of one context's recent jobs, each as an RDD with a piece in each partition. A piece travels inside its
 * first task and stays on that executor, where Spark sends the later ones.
 */
final class CachedColumns {
    private static final Map<SparkContext, CachedColumns> ALL = new WeakHashMap<>();

    /** By the pieces' names. An RDD holds its pieces, and Spark drops its blocks once it is collected. */
    private final Map<List<String>, Column> columns = new HashMap<>();

    /** For each column of each fragment, the names of its latest pieces, if those were new in their job. */
    private final Map<String, List<String>> novelties = new HashMap<>();

    private long jobs;

    private static final class Column extends SoftReference<JavaRDD<byte[]>> {
        final long lastJob;

        Column(JavaRDD<byte[]> rdd, long lastJob) {
            super(rdd);
            this.lastJob = lastJob;
        }
    }

    static synchronized CachedColumns of(SparkContext context) {
        // An RDD refers to its context, so the weak key alone would never be collected.
        ALL.keySet().removeIf(SparkContext::isStopped);
        return ALL.computeIfAbsent(context, key -> new CachedColumns());
    }

    /** An RDD with a partition for each task, which has the pieces that {@code inputs} is told to expect there. */
    synchronized JavaRDD<byte[]> place(JavaSparkContext spark, Job job, JobInputs inputs) {
        // The pieces may fill half of a message. Longer ones are left to be broadcast.
        long room = (long) spark.sc().conf().getInt("spark.rpc.message.maxSize", 128) << 19;
        JavaRDD<byte[]> all = null;
        int place = 0;
        jobs++;
        for (List<String> names : job.columns()) {
            List<byte[]> pieces = new ArrayList<>();
            names.forEach(name -> pieces.add(job.inputs().get(name)));
            int longest = pieces.stream().mapToInt(piece -> piece.length).max().orElse(0);
            if (longest > room || (long) longest * pieces.size() < JobInputs.CARRIED_BYTES) {
                continue;
            }
            room -= longest;
            JavaRDD<byte[]> column = column(spark, job.name() + " " + place++, names, pieces);
            if (!column.isCheckpointed()) {
                pieces.forEach(piece -> job.count("bytes broadcast", piece.length));
            }
            inputs.expectInPartitions(names);
            all = all == null ? column : all.zipPartitions(column, (earlier, later) -> {
                List<byte[]> both = new ArrayList<>();
                Arrays.asList(earlier, later).forEach(side -> side.forEachRemaining(both::add));
                return both.iterator();
            });
        }
        if (!columns.isEmpty()) {
            Set<String> current = ColumnPieces.current();
            drop((names, lastJob) -> lastJob < jobs - Broadcasts.KEPT_JOBS
                    || lastJob < jobs && !current.containsAll(names));
        }
        return all == null ? spark.parallelize(Collections.<byte[]>emptyList(), job.tasks()) : all;
    }

    /**
     * Gives the RDD of a column. Caching it costs each task a few messages, so a column that has changed for the second
     * job in a row is sent without being cached.
     */
    private JavaRDD<byte[]> column(JavaSparkContext spark, String role, List<String> names, List<byte[]> pieces) {
        JavaRDD<byte[]> column = kept(names).orElse(null);
        List<String> last = novelties.remove(role);
        if (column == null) {
            column = spark.parallelize(pieces, pieces.size());
            if (!names.equals(last)) {
                novelties.put(role, names);
                if (last != null) {
                    return column;
                }
            }
            // The checkpoint keeps later tasks from carrying the pieces again.
            column.rdd().localCheckpoint();
        }
        columns.put(names, new Column(column, jobs));
        return column;
    }

    /**
     * Drops all columns after a failed job. Says whether the job relied on cached pieces, which a lost executor may
     * have had.
     */
    synchronized boolean forget(Job job) {
        boolean relied = job.columns().stream().anyMatch(names ->
                kept(names).filter(JavaRDD::isCheckpointed).isPresent());
        drop((names, lastJob) -> true);
        return relied;
    }

    private Optional<JavaRDD<byte[]>> kept(List<String> names) {
        return Optional.ofNullable(columns.get(names)).map(Column::get);
    }

    private void drop(BiPredicate<List<String>, Long> unwanted) {
        for (List<String> names : new ArrayList<>(columns.keySet())) {
            if (unwanted.test(names, columns.get(names).lastJob)) {
                kept(names).ifPresent(rdd -> rdd.unpersist(false));
                columns.remove(names);
            }
        }
    }
}
