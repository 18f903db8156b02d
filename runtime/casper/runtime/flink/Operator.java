package casper.runtime.flink;

import casper.runtime.job.Job;
import casper.runtime.job.SliceReport;
import casper.runtime.job.SliceRunner;
import java.util.Arrays;
import java.util.HashMap;
import java.util.stream.IntStream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** What a job's operators have in common. */
abstract class Operator<I, O> extends RichFlatMapFunction<I, O> implements SliceRunner.Context {
    /** A report's number, whether this chunk is its last, and the bytes. */
    static final TypeInformation<Tuple3<Integer, Boolean, byte[]>> CHUNK =
            Types.TUPLE(Types.INT, Types.BOOLEAN, Types.PRIMITIVE_ARRAY(Types.BYTE));

    /** A bucket, and one slice's block for it. */
    static final TypeInformation<Tuple2<Integer, byte[]>> BLOCK =
            Types.TUPLE(Types.INT, Types.PRIMITIVE_ARRAY(Types.BYTE));

    private static final long serialVersionUID = 1;

    /** Flink collects no record over 2 MB. */
    private static final int CHUNK_BYTES = 1 << 19;

    private final HashMap<String, byte[]> inputs;

    Operator(Job job) {
        inputs = new HashMap<>(job.inputs());
    }

    /**
     * The tasks that this subtask runs. They are consecutive, so it can stop at the first exit: none of its later tasks
     * is needed.
     */
    final int[] share(long tasks) {
        TaskInfo info = getRuntimeContext().getTaskInfo();
        int subtask = info.getIndexOfThisSubtask();
        int subtasks = info.getNumberOfParallelSubtasks();
        return IntStream.range((int) (tasks * subtask / subtasks), (int) (tasks * (subtask + 1) / subtasks)).toArray();
    }

    static void emit(byte[] report, Collector<Tuple3<Integer, Boolean, byte[]>> out) {
        for (int from = 0; from < report.length; ) {
            int to = from + Math.min(report.length - from, CHUNK_BYTES);
            out.collect(Tuple3.of(SliceReport.slice(report), to == report.length,
                    Arrays.copyOfRange(report, from, to)));
            from = to;
        }
    }

    @Override
    public final byte[] input(String digest) {
        return inputs.get(digest);
    }

    /** Flink cancels a task by interrupting it. */
    @Override
    public final boolean killed() {
        return Thread.currentThread().isInterrupted();
    }
}
