package casper.runtime.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * The workers' side of a {@link Job} that maps each slice to blocks, and then reduces each bucket's blocks. There are
 * as many buckets as tasks.
 */
public interface Shuffle extends Serializable {
    /** A slice failed. The engine should end the job without waiting for the others, which may never end. */
    final class Abandoned extends IOException {
        private static final long serialVersionUID = 1;

        public Abandoned(String why) {
            super(why);
        }
    }

    /** Runs a slice, and gives one block for each bucket. */
    byte[][] map(int task, SliceRunner.Context context) throws IOException;

    /** Takes a bucket's block from each task, in any order, and gives the bucket's {@link SliceReport}. */
    byte[] reduce(int bucket, List<byte[]> blocks, SliceRunner.Context context) throws IOException;
}
