package casper.runtime.flink;

import casper.runtime.Job;
import casper.runtime.Outcome;
import casper.runtime.Work;
import java.io.IOException;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** Takes the number of slices, and runs this subtask's share of them. */
final class RunSlices extends Stage<Integer, Tuple3<Integer, Boolean, byte[]>> {
    private static final long serialVersionUID = 1;

    private final Work work;

    RunSlices(Job job) {
        super(job);
        work = job.work();
    }

    @Override
    public void flatMap(Integer tasks, Collector<Tuple3<Integer, Boolean, byte[]>> out) throws IOException {
        for (int task : share(tasks)) {
            byte[] outcome = work.run(task, this);
            emit(outcome, out);
            if (Outcome.last(outcome)) {
                return;
            }
        }
    }
}
