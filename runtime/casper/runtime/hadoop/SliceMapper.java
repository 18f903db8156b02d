package casper.runtime.hadoop;

import casper.runtime.Outcome;
import casper.runtime.Work;
import java.io.IOException;
import java.io.ObjectInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Runs one slice, and emits its outcome under its number. The driver sees no outcome before the job ends, so a slice
 * that leaves early tells the later ones itself, by a file.
 */
public final class SliceMapper extends Mapper<IntWritable, NullWritable, IntWritable, BytesWritable> {
    private static final long CHECK_NS = 1_000_000_000;

    @Override
    protected void map(IntWritable task, NullWritable nothing, Context context) throws IOException, InterruptedException {
        Path folder = new Path(context.getConfiguration().get(HadoopEngine.FOLDER));
        FileSystem files = folder.getFileSystem(context.getConfiguration());
        Path exits = new Path(folder, "exits");
        Work work;
        try (ObjectInputStream in = new ObjectInputStream(files.open(new Path(folder, "work")))) {
            work = (Work) in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
        byte[] outcome = work.run(task.get(), new Work.Context() {
            private long checked = System.nanoTime();

            @Override
            public byte[] input(String digest) throws IOException {
                Path file = new Path(folder, digest);
                byte[] bytes = new byte[(int) files.getFileStatus(file).getLen()];
                try (FSDataInputStream in = files.open(file)) {
                    in.readFully(bytes);
                }
                return bytes;
            }

            @Override
            public boolean killed() {
                context.progress();
                if (System.nanoTime() - checked < CHECK_NS) {
                    return false;
                }
                checked = System.nanoTime();
                return exitBefore(task.get(), files, exits);
            }
        });
        if (Outcome.last(outcome)) {
            files.mkdirs(new Path(exits, Integer.toString(Outcome.slice(outcome))));
        }
        context.write(new IntWritable(Outcome.slice(outcome)), new BytesWritable(outcome));
    }

    private static boolean exitBefore(int slice, FileSystem files, Path exits) {
        try {
            for (FileStatus exit : files.listStatus(exits)) {
                if (Integer.parseInt(exit.getPath().getName()) < slice) {
                    return true;
                }
            }
            return false;
        } catch (IOException jobEnded) {
            return true;
        }
    }
}
