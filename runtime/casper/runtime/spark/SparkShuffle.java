package casper.runtime.spark;

import casper.runtime.job.Job;
import casper.runtime.job.Shuffle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** Runs a job that shuffles: Spark maps each slice to blocks, groups them by bucket, and reduces each bucket. */
final class SparkShuffle {
    private SparkShuffle() {}

    static <T> void run(JavaRDD<T> slices, SparkTask task, Job job, TaggedJob tagged) {
        Shuffle shuffle = job.shuffle();
        LongAccumulator bytes = slices.context().longAccumulator();
        JavaRDD<byte[]> reports = slices.mapPartitionsToPair(elements -> {
            List<Tuple2<Integer, byte[]>> blocks = new ArrayList<>();
            for (byte[] block : shuffle.map(TaskContext.getPartitionId(), task.of(TaskContext.get(), elements))) {
                blocks.add(new Tuple2<>(blocks.size(), block));
                bytes.add(block.length);
            }
            return blocks.iterator();
        }).partitionBy(new HashPartitioner(job.tasks())).values().mapPartitions(received -> {
            List<byte[]> blocks = new ArrayList<>();
            received.forEachRemaining(blocks::add);
            byte[] report = shuffle.reduce(TaskContext.getPartitionId(), blocks, task.of(TaskContext.get(), received));
            return Collections.singleton(report).iterator();
        });
        SparkListener watch = new CancelWhenAbandoned(tagged);
        slices.context().addSparkListener(watch);
        try {
            reports.collect().forEach(job::deliver);
            job.count("bytes shuffled", bytes.sum());
        } finally {
            slices.context().removeSparkListener(watch);
        }
    }

    /**
     * Cancels the job when a slice fails. Spark would retry the slice, while later slices that never end may hold every
     * slot.
     */
    private static final class CancelWhenAbandoned extends SparkListener {
        private final TaggedJob job;
        private final Set<Integer> stages = ConcurrentHashMap.newKeySet();

        CancelWhenAbandoned(TaggedJob job) {
            this.job = job;
        }

        @Override
        public void onStageSubmitted(SparkListenerStageSubmitted stage) {
            if (job.hasStage(stage.properties())) {
                stages.add(stage.stageInfo().stageId());
            }
        }

        @Override
        public void onTaskEnd(SparkListenerTaskEnd end) {
            if (stages.contains(end.stageId()) && end.reason() instanceof ExceptionFailure
                    && ((ExceptionFailure) end.reason()).className().equals(Shuffle.Abandoned.class.getName())) {
                job.cancel();
            }
        }
    }
}
