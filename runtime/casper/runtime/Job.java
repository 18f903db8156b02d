package casper.runtime;

import java.io.File;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pass over a source, as an {@link Engine} sees it on the driver. */
public abstract class Job {
    final Results<byte[]> outcomes;

    private final Run run;
    private final int tasks;

    Job(Run run, int tasks) {
        this.run = run;
        this.tasks = tasks;
        outcomes = new Results<>(tasks);
    }

    /** The fragment's id. */
    public final String name() {
        return run.id;
    }

    public final int tasks() {
        return tasks;
    }

    /** What each task calls. */
    public abstract Work work();

    /** If this is not null, the engine runs it in place of {@link #work}. */
    public Shuffle shuffle() {
        return null;
    }

    /** What the workers must be able to fetch, by digest. An engine may keep one for later jobs. */
    public Map<String, byte[]> inputs() {
        return Collections.emptyMap();
    }

    /** Those inputs that are pieces of one array, in the order of the tasks. Each is read by its own task alone. */
    public List<List<String>> columns() {
        return Collections.emptyList();
    }

    /** The pieces, of any job, whose arrays have been neither changed nor collected as far as is known. */
    public static Set<String> currentPieces() {
        return Columns.current();
    }

    /** The jars that the workers need. */
    public Collection<File> jars() throws IOException {
        return Collections.emptyList();
    }

    /** Takes an {@link Outcome}, on any thread. */
    public final void deliver(byte[] outcome) {
        outcomes.end(Outcome.slice(outcome), outcome, Outcome.failure(outcome), Outcome.last(outcome));
    }

    /** Whether the engine must kill the remaining tasks, which no longer matter and may never end. */
    public abstract boolean mustStop();

    /** Adds to one of the engine's counters in the trace. */
    public final void count(String name, long value) {
        run.counters.merge(name, value, Long::sum);
    }
}
