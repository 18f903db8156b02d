package casper.runtime.spark;

import java.util.Arrays;
import java.util.Properties;
import java.util.UUID;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStatusTracker;

/** The Spark job that the current thread submits next. It is known by a tag, so it stays in the program's job group. */
final class TaggedJob {
    private static final long POLL_MS = 20;
    private static final long END_WAIT_NS = 10_000_000_000L;
    private static final long STARVED_MS = 2000;

    private final String tag = "casper-" + UUID.randomUUID();
    private final SparkContext spark;
    private final SparkStatusTracker status;

    TaggedJob(SparkContext spark, String name) {
        this.spark = spark;
        status = spark.statusTracker();
        spark.addJobTag(tag);
        spark.setCallSite(name);
    }

    boolean hasStage(Properties stage) {
        return stage != null && stage.getProperty("spark.job.tags", "").contains(tag);
    }

    void cancel() {
        spark.cancelJobsWithTag(tag);
    }

    /**
     * Spark reports a cancelled job before its tasks have ended. This waits for them, unless an executor is slow to
     * answer.
     */
    void awaitTasks() throws InterruptedException {
        long deadline = System.nanoTime() + END_WAIT_NS;
        while (!spark.isStopped() && !hasEnded() && System.nanoTime() - deadline < 0) {
            Thread.sleep(POLL_MS);
        }
    }

    private boolean hasEnded() {
        SparkJobInfo job = info();
        return job != null && job.status() != JobExecutionStatus.RUNNING && !hasTasks(job);
    }

    /** Null until Spark's listeners have seen the job. */
    private SparkJobInfo info() {
        int[] ids = status.getJobIdsForTag(tag);
        return ids.length == 0 ? null : status.getJobInfo(ids[0]).getOrElse(() -> null);
    }

    private boolean hasTasks(SparkJobInfo job) {
        return Arrays.stream(job.stageIds()).mapToObj(status::getStageInfo)
                .anyMatch(stage -> stage.isDefined() && stage.get().numActiveTasks() > 0);
    }

    /**
     * Starts a thread that cancels the job if another holds all the slots. That one may be waiting for this loop, when
     * its task has handed the loop to a thread of its own. The caller interrupts the thread afterwards.
     */
    Thread cancelIfStarved() {
        Thread watcher = new Thread(() -> {
            try {
                for (int starved = 0; starved < 2; starved = isStarved() ? starved + 1 : 0) {
                    Thread.sleep(STARVED_MS / 2);
                }
                cancel();
            } catch (InterruptedException jobEnded) {
                return;
            }
        }, "casper-spark-slots");
        watcher.setDaemon(true);
        watcher.start();
        return watcher;
    }

    private boolean isStarved() {
        SparkJobInfo job = info();
        return job != null && !hasTasks(job)
                && Arrays.stream(status.getActiveJobIds()).anyMatch(id -> id != job.jobId());
    }
}
