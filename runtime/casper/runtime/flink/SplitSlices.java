package casper.runtime.flink;

import casper.runtime.job.Job;
import casper.runtime.job.Shuffle;
import java.io.IOException;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.Collector;

/** Like {@link RunSlices}, but emits a block of each slice's keys for each bucket. */
final class SplitSlices extends Operator<Integer, Tuple2<Integer, byte[]>> {
    private static final long serialVersionUID = 1;

    private final Shuffle shuffle;

    SplitSlices(Job job) {
        super(job);
        shuffle = job.shuffle();
    }

    @Override
    public void flatMap(Integer tasks, Collector<Tuple2<Integer, byte[]>> out) throws IOException {
        for (int task : share(tasks)) {
            byte[][] blocks = shuffle.map(task, this);
            for (int bucket = 0; bucket < blocks.length; bucket++) {
                out.collect(Tuple2.of(bucket, blocks[bucket]));
            }
        }
    }
}
