package casper.runtime.flink;

import casper.runtime.job.Job;
import casper.runtime.job.SliceReport;
import casper.runtime.job.SliceRunner;
import java.io.IOException;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** Receives the number of slices as its only record, and runs this subtask's share of them. */
final class RunSlices extends Operator<Integer, Tuple3<Integer, Boolean, byte[]>> {
    private static final long serialVersionUID = 1;

    private final SliceRunner runner;

    RunSlices(Job job) {
        super(job);
        runner = job.runner();
    }

    @Override
    public void flatMap(Integer tasks, Collector<Tuple3<Integer, Boolean, byte[]>> out) throws IOException {
        for (int task : share(tasks)) {
            byte[] report = runner.run(task, this);
            emit(report, out);
            if (SliceReport.last(report)) {
                return;
            }
        }
    }
}
