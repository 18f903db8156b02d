package casper.runtime.hadoop;

import casper.runtime.job.Shuffle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Combines all the slices' values for the keys of a bucket. */
public final class BucketReducer extends Reducer<IntWritable, BytesWritable, IntWritable, BytesWritable> {
    @Override
    protected void reduce(IntWritable bucket, Iterable<BytesWritable> received, Context context)
            throws IOException, InterruptedException {
        List<byte[]> blocks = new ArrayList<>();
        for (BytesWritable block : received) {
            blocks.add(block.copyBytes());
        }
        JobFolder folder = new JobFolder(context, bucket.get());
        context.write(bucket, new BytesWritable(folder.runner(Shuffle.class).reduce(bucket.get(), blocks, folder)));
    }
}
