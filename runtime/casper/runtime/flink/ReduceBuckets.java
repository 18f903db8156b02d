package casper.runtime.flink;

import casper.runtime.job.Job;
import casper.runtime.job.Shuffle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** Reduces each bucket as soon as every slice's block has come. */
final class ReduceBuckets extends Operator<Tuple2<Integer, byte[]>, Tuple3<Integer, Boolean, byte[]>> {
    private static final long serialVersionUID = 1;

    private final Shuffle shuffle;
    private final int slices;
    private final HashMap<Integer, List<byte[]>> waiting = new HashMap<>();

    static final class BucketOf implements KeySelector<Tuple2<Integer, byte[]>, Integer> {
        private static final long serialVersionUID = 1;

        @Override
        public Integer getKey(Tuple2<Integer, byte[]> block) {
            return block.f0;
        }
    }

    ReduceBuckets(Job job) {
        super(job);
        shuffle = job.shuffle();
        slices = job.tasks();
    }

    @Override
    public void flatMap(Tuple2<Integer, byte[]> block, Collector<Tuple3<Integer, Boolean, byte[]>> out)
            throws IOException {
        List<byte[]> blocks = waiting.computeIfAbsent(block.f0, bucket -> new ArrayList<>());
        blocks.add(block.f1);
        if (blocks.size() == slices) {
            emit(shuffle.reduce(block.f0, waiting.remove(block.f0), this), out);
        }
    }
}
