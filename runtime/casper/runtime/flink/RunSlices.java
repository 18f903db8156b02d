package casper.runtime.flink;

import casper.runtime.Job;
import casper.runtime.Outcome;
import casper.runtime.Work;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/**
 * Takes the number of slices, and runs this subtask's share of them. Shares are consecutive, so a subtask that the
 * driver needs never goes on to a slice past an exit.
 */
final class RunSlices extends RichFlatMapFunction<Integer, Tuple3<Integer, Boolean, byte[]>> implements Work.Context {
    /** The task, whether this chunk is its outcome's last, and the bytes. */
    static final TypeInformation<Tuple3<Integer, Boolean, byte[]>> CHUNK =
            Types.TUPLE(Types.INT, Types.BOOLEAN, Types.PRIMITIVE_ARRAY(Types.BYTE));

    private static final long serialVersionUID = 1;

    /** Flink collects no record over 2 MB. */
    private static final int CHUNK_BYTES = 1 << 19;

    private final Work work;
    private final HashMap<String, byte[]> inputs;

    RunSlices(Job job) {
        work = job.work();
        inputs = new HashMap<>(job.inputs());
    }

    @Override
    public void flatMap(Integer tasks, Collector<Tuple3<Integer, Boolean, byte[]>> out) throws IOException {
        TaskInfo info = getRuntimeContext().getTaskInfo();
        long subtask = info.getIndexOfThisSubtask();
        int end = (int) (tasks * (subtask + 1) / info.getNumberOfParallelSubtasks());
        for (int task = (int) (tasks * subtask / info.getNumberOfParallelSubtasks()); task < end; task++) {
            byte[] outcome = work.run(task, this);
            for (int from = 0; from < outcome.length; ) {
                int to = from + Math.min(outcome.length - from, CHUNK_BYTES);
                out.collect(Tuple3.of(task, to == outcome.length, Arrays.copyOfRange(outcome, from, to)));
                from = to;
            }
            if (Outcome.last(outcome)) {
                return;
            }
        }
    }

    @Override
    public byte[] input(String digest) {
        return inputs.get(digest);
    }

    /** Flink cancels a task by interrupting it. */
    @Override
    public boolean killed() {
        return Thread.currentThread().isInterrupted();
    }
}
