package casper.runtime.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;

/** The worker's side of a {@link Job}. It is small, and Java serialization carries it. */
public interface SliceRunner extends Serializable {
    /** What an adapter offers to a running task. */
    interface Context {
        /** One of {@link Job#inputs}. */
        byte[] input(String digest) throws IOException;

        /** Whether to give up. Polled several times a second, so it may also report progress. */
        boolean killed();

        /** The task's partition of a source that lives on the engine, or null. Another thread reads it. */
        default Iterator<?> partition() {
            return null;
        }
    }

    /** Gives a {@link SliceReport}. The user's failures are reported there, so that the engine does not retry them. */
    byte[] run(int task, Context context) throws IOException;
}
