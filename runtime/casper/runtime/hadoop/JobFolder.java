package casper.runtime.hadoop;

import casper.runtime.job.SliceRunner;
import java.io.IOException;
import java.io.ObjectInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/**
 * The job's folder, as one task sees it. The driver sees no report before the job ends, so a slice that leaves early
 * tells the later ones itself, by a file.
 */
final class JobFolder implements SliceRunner.Context {
    private static final long CHECK_NS = 1_000_000_000;

    private final TaskAttemptContext attempt;
    private final int task;
    private final Path folder;
    private final FileSystem files;
    private long checked = System.nanoTime();

    JobFolder(TaskAttemptContext attempt, int task) throws IOException {
        this.attempt = attempt;
        this.task = task;
        folder = new Path(attempt.getConfiguration().get(HadoopEngine.FOLDER));
        files = folder.getFileSystem(attempt.getConfiguration());
    }

    <T> T runner(Class<T> type) throws IOException {
        try (ObjectInputStream in = new ObjectInputStream(files.open(new Path(folder, "runner")))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
    }

    void markExit(int slice) throws IOException {
        files.mkdirs(new Path(folder, "exits/" + slice));
    }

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
        attempt.progress();
        if (System.nanoTime() - checked < CHECK_NS) {
            return false;
        }
        checked = System.nanoTime();
        try {
            for (FileStatus exit : files.listStatus(new Path(folder, "exits"))) {
                if (Integer.parseInt(exit.getPath().getName()) < task) {
                    return true;
                }
            }
            return false;
        } catch (IOException jobEnded) {
            return true;
        }
    }
}
