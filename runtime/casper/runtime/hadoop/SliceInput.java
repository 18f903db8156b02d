package casper.runtime.hadoop;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** One split per slice, whose only record is the slice's number. */
public final class SliceInput extends InputFormat<IntWritable, NullWritable> {
    /** One slice. Hadoop starts the longest splits first, so all claim the same length in order to start in order. */
    public static final class Split extends InputSplit implements Writable {
        private int slice;

        @Override
        public long getLength() {
            return 1;
        }

        @Override
        public String[] getLocations() {
            return new String[0];
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeInt(slice);
        }

        @Override
        public void readFields(DataInput in) throws IOException {
            slice = in.readInt();
        }
    }

    @Override
    public List<InputSplit> getSplits(JobContext job) {
        List<InputSplit> splits = new ArrayList<>();
        while (splits.size() < job.getConfiguration().getInt(HadoopEngine.SLICES, 0)) {
            Split split = new Split();
            split.slice = splits.size();
            splits.add(split);
        }
        return splits;
    }

    @Override
    public RecordReader<IntWritable, NullWritable> createRecordReader(InputSplit split, TaskAttemptContext task) {
        return new RecordReader<IntWritable, NullWritable>() {
            private boolean read;

            @Override
            public void initialize(InputSplit same, TaskAttemptContext context) {}

            @Override
            public boolean nextKeyValue() {
                boolean first = !read;
                read = true;
                return first;
            }

            @Override
            public IntWritable getCurrentKey() {
                return new IntWritable(((Split) split).slice);
            }

            @Override
            public NullWritable getCurrentValue() {
                return NullWritable.get();
            }

            @Override
            public float getProgress() {
                return read ? 1 : 0;
            }

            @Override
            public void close() {}
        };
    }
}
