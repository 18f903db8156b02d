package casper.runtime.hadoop;

import casper.runtime.job.Shuffle;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Runs one slice, and emits a block of its keys for each bucket. */
public final class BucketMapper extends Mapper<IntWritable, NullWritable, IntWritable, BytesWritable> {
    @Override
    protected void map(IntWritable task, NullWritable nothing, Context context)
            throws IOException, InterruptedException {
        JobFolder folder = new JobFolder(context, task.get());
        try {
            byte[][] blocks = folder.runner(Shuffle.class).map(task.get(), folder);
            for (int bucket = 0; bucket < blocks.length; bucket++) {
                context.write(new IntWritable(bucket), new BytesWritable(blocks[bucket]));
            }
        } catch (Shuffle.Abandoned e) {
            folder.markExit(task.get());
            throw e;
        }
    }
}
