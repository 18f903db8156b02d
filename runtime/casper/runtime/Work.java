package casper.runtime;

import java.io.IOException;
import java.io.Serializable;

/** The worker's side of a {@link Job}. It is small, and Java serialization carries it. */
public interface Work extends Serializable {
    /** What an adapter offers to a running task. */
    interface Context {
        /** One of {@link Job#inputs}. */
        byte[] input(String digest) throws IOException;

        /** Polled several times a second, so it may also report progress. */
        boolean killed();
    }

    /** Reports the user's failures in the outcome, so that the engine does not retry them. */
    Outcome run(int task, Context context) throws IOException;
}
