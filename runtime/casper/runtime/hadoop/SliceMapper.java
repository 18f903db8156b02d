package casper.runtime.hadoop;

import casper.runtime.Outcome;
import casper.runtime.Work;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Runs one slice, and emits its outcome under its number. */
public final class SliceMapper extends Mapper<IntWritable, NullWritable, IntWritable, BytesWritable> {
    @Override
    protected void map(IntWritable task, NullWritable nothing, Context context) throws IOException, InterruptedException {
        JobFolder folder = new JobFolder(context, task.get());
        byte[] outcome = folder.work(Work.class).run(task.get(), folder);
        if (Outcome.last(outcome)) {
            folder.markExit(Outcome.slice(outcome));
        }
        context.write(new IntWritable(Outcome.slice(outcome)), new BytesWritable(outcome));
    }
}
