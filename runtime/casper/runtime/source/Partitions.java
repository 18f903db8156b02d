package casper.runtime.source;

import casper.runtime.Part;
import casper.runtime.Task;
import casper.runtime.schedule.Engine;
import casper.runtime.schedule.Source;
import casper.runtime.schedule.SourceSlice;
import java.util.Iterator;

/** A {@link Distributed} list as a source. Each of its partitions is one slice, which runs where that partition is. */
public final class Partitions extends Source {
    private static final long serialVersionUID = 1;

    /** Null on a worker. */
    private final transient Distributed<?> list;
    private final transient Engine home;

    Partitions(Distributed<?> list) {
        this.list = list;
        home = list.engine();
    }

    /** The list whose partitions this source is, or null for any other source. */
    public static Distributed<?> listOf(Source source) {
        return source instanceof Partitions ? ((Partitions) source).list : null;
    }

    @Override
    public long measure() {
        return list.size();
    }

    @Override
    protected long[] cut(int slices) {
        return list.boundaries();
    }

    @Override
    public boolean isSentToWorkers() {
        return false;
    }

    @Override
    public Engine home() {
        return home;
    }

    @Override
    protected <P extends Part> P read(SourceSlice slice, Task<P> task, long mostElements, Iterator<?> partition)
            throws Throwable {
        Distributed.READER.set(new Distributed.PartitionReader(list, slice, partition));
        try {
            return task.run(slice);
        } finally {
            Distributed.READER.remove();
        }
    }
}
