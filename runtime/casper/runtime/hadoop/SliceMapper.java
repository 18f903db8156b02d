package casper.runtime.hadoop;

import casper.runtime.job.SliceReport;
import casper.runtime.job.SliceRunner;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Runs one slice, and emits its report under its number. */
public final class SliceMapper extends Mapper<IntWritable, NullWritable, IntWritable, BytesWritable> {
    @Override
    protected void map(IntWritable task, NullWritable nothing, Context context)
            throws IOException, InterruptedException {
        JobFolder folder = new JobFolder(context, task.get());
        byte[] report = folder.runner(SliceRunner.class).run(task.get(), folder);
        if (SliceReport.last(report)) {
            folder.markExit(SliceReport.slice(report));
        }
        context.write(new IntWritable(SliceReport.slice(report)), new BytesWritable(report));
    }
}
