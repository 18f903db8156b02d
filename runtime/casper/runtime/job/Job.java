package casper.runtime.job;

import casper.runtime.GuardFailed;
import casper.runtime.schedule.Background;
import casper.runtime.schedule.Engines;
import casper.runtime.schedule.Pass;
import casper.runtime.schedule.SliceResults;
import casper.runtime.settings.Trace;
import java.io.File;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** One pass over a source, as an adapter sees it on the driver. */
public abstract class Job {
    protected final SliceResults<byte[]> reports;

    private final Trace trace;
    private final int tasks;

    protected Job(Pass<?> pass) {
        trace = pass.trace;
        tasks = pass.slicing.slices();
        reports = new SliceResults<>(tasks);
    }

    /** The job's name, which is its fragment's id. */
    public final String name() {
        return trace.fragment();
    }

    public final int tasks() {
        return tasks;
    }

    /** What each task calls. */
    public abstract SliceRunner runner();

    /** Null unless the job shuffles. The engine then runs this in place of {@link #runner}. */
    public Shuffle shuffle() {
        return null;
    }

    /** The inputs that the workers must be able to fetch, by digest. An engine may keep an input for later jobs. */
    public Map<String, byte[]> inputs() {
        return Collections.emptyMap();
    }

    /**
     * For each column, the names of its pieces among the inputs, in the order of the tasks. Only its own task reads a
     * piece.
     */
    public List<List<String>> columns() {
        return Collections.emptyList();
    }

    /** The jars that the workers need. */
    public Collection<File> jars() throws IOException {
        return Collections.emptyList();
    }

    /** Takes a task's {@link SliceReport}. Any thread may call it. */
    public final void deliver(byte[] report) {
        reports.end(SliceReport.slice(report), report, SliceReport.failure(report), SliceReport.last(report));
    }

    /** Whether the engine must kill the remaining tasks, which no longer matter and may never end. */
    public abstract boolean mustStop();

    /** Adds to one of the engine's counters in the trace. */
    public final void count(String name, long value) {
        trace.count(name, value);
    }

    /** Runs the job on a thread of its own, and waits for it. */
    protected final void runOn(final JobEngine engine) {
        new Background<Void>("casper-job") {
            @Override
            protected Void compute() {
                try {
                    engine.run(Job.this);
                    return null;
                } catch (GuardFailed e) {
                    throw e;
                } catch (Throwable e) {
                    throw Engines.failure(e);
                }
            }
        }.call();
    }
}
