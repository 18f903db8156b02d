package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Classes;
import casper.runtime.job.Shuffle;
import casper.runtime.job.SliceReport;
import casper.runtime.job.SliceRunner;
import casper.runtime.shuffle.Bucket;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Runs the map and the reduce side of a {@link ShippedJob} whose keys are combined on the workers. */
final class ShippedShuffle implements Shuffle {
    private static final long serialVersionUID = 1;

    private final ShippedRunner runner;
    private final int buckets;

    ShippedShuffle(ShippedRunner runner, int buckets) {
        this.runner = runner;
        this.buckets = buckets;
    }

    @Override
    public byte[][] map(int task, SliceRunner.Context context) throws IOException {
        try {
            return runner.run(task, context, (worker, part) -> encode(worker, Bucket.split(part, task, buckets), task));
        } catch (GuardFailed e) {
            throw new Abandoned(e.getMessage());
        }
    }

    private static byte[][] encode(Worker worker, Bucket[] split, int task)
            throws IOException, ReflectiveOperationException {
        Set<Object> sent = Collections.newSetFromMap(new IdentityHashMap<>());
        byte[][] blocks = new byte[split.length][];
        for (int b = 0; b < split.length; b++) {
            Encoder encoder = worker.encode(split[b]);
            for (Object object : encoder.objects) {
                if (!sent.add(object) && !survivesCopying(object)) {
                    throw new GuardFailed("one new object is in two buckets");
                }
            }
            blocks[b] = SliceReport.of(task, false, encoder.out.bytes());
        }
        return blocks;
    }

    /**
     * Whether two buckets may each have a copy of this object. The tables share their combiner and their empty arrays,
     * which the program never sees.
     */
    private static boolean survivesCopying(Object object) {
        return object instanceof Enum || object instanceof Class || Classes.isLambda(object.getClass())
                || object instanceof int[] && ((int[]) object).length == 0
                || object instanceof String && Encoder.isInterned((String) object);
    }

    @Override
    public byte[] reduce(int bucket, List<byte[]> blocks, SliceRunner.Context context) throws IOException {
        List<byte[]> ordered = new ArrayList<>(blocks);
        ordered.sort(Comparator.comparingInt(SliceReport::slice));
        try {
            Worker worker = Worker.enter(runner, context);
            try {
                return SliceReport.of(bucket, false, ShippedJob.coding(() -> {
                    Bucket total = (Bucket) worker.decode(SliceReport.body(ordered.get(0)));
                    for (byte[] block : ordered.subList(1, buckets)) {
                        total.absorb((Bucket) worker.decode(SliceReport.body(block)));
                    }
                    return worker.encode(total).out.bytes();
                }));
            } finally {
                Worker.leave();
            }
        } catch (GuardFailed e) {
            return SliceReport.failed(bucket, e.getMessage());
        }
    }
}
