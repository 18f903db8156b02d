package casper.runtime.schedule;

import casper.runtime.Part;
import casper.runtime.Slice;
import casper.runtime.Task;
import java.util.Iterator;

/** A slice as the support sees it: it can be run and cancelled. Generated code sees only the {@link Slice}. */
public final class SourceSlice extends Slice {
    private final Source source;

    SourceSlice(Source source, int index, int number, long from, long to, Columns columns) {
        super(index, number, from, to);
        this.source = source;
        this.columns = columns;
    }

    /** Gives a worker's slice its own pieces of the columns. */
    public void useColumns(Columns pieces) {
        columns = pieces;
    }

    /** Makes {@link #advance} move this cursor. */
    public void readFrom(Cursor opened) {
        cursor = opened;
    }

    public void cancel() {
        cancelled = true;
    }

    /** @param partition the slice's elements, if they live on the engine; otherwise null */
    public <P extends Part> P run(Task<P> task, Iterator<?> partition) throws Throwable {
        return source.read(this, task, Long.MAX_VALUE, partition);
    }

    /** Runs the task on the calling thread, on at most this many elements. */
    <P extends Part> P sample(Task<P> task, long mostElements) throws Throwable {
        Threads.IN_SLICE.set(true);
        try {
            return source.read(this, task, mostElements, null);
        } finally {
            Threads.IN_SLICE.remove();
        }
    }
}
