package casper.runtime.hadoop;

import casper.runtime.job.SliceReport;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Combiner and reducer. Slices arrive in order; those after the first that left early or failed are dropped. */
public final class UpToExit extends Reducer<IntWritable, BytesWritable, IntWritable, BytesWritable> {
    private boolean left;

    @Override
    protected void reduce(IntWritable slice, Iterable<BytesWritable> reports, Context context)
            throws IOException, InterruptedException {
        if (!left) {
            BytesWritable report = reports.iterator().next();
            context.write(slice, report);
            left = SliceReport.last(report.getBytes());
        }
    }
}
