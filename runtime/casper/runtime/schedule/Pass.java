package casper.runtime.schedule;

import casper.runtime.Part;
import casper.runtime.Task;
import casper.runtime.settings.Trace;

/** One task that is to run on every slice of a slicing, with all that an {@link Engine} may need to know of it. */
public final class Pass<P extends Part> {
    public final Task<P> task;
    public final Slicing slicing;
    /** The number of elements in the slices, or an estimate. */
    public final long elements;
    public final Declarations declared;
    public final Trace trace;

    private final SliceClock clock;

    public Pass(Task<P> task, Slicing slicing, long elements, Declarations declared, Trace trace, SliceClock clock) {
        this.task = task;
        this.slicing = slicing;
        this.elements = elements;
        this.declared = declared;
        this.trace = trace;
        this.clock = clock;
    }

    /** Prepares to run the slices in this JVM. */
    public LocalPass<P> locally() {
        return new LocalPass<>(slicing, declared.columns, task, clock);
    }
}
