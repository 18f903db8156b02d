package casper.runtime;

import java.io.IOException;
import java.util.Iterator;

/** Consecutive elements of a source: the positions {@code from <= k < to}, or the lines that start at these bytes. */
public final class Slice {
    /** The slice's place among the slices of its pass, from 0. */
    public final int index;

    /** The same, with the slices of all earlier {@link Rounds} counted too. */
    public final int number;

    public final long from;
    public final long to;

    /** On the driver's JVM, the source of which this slice is a partition. */
    Distributed<?> distributed;

    Columns columns;
    LineReader lines;

    private final TextFile file;
    private volatile boolean cancelled;

    Slice(int index, long from, long to, TextFile file) {
        this(index, index, from, to, file);
    }

    Slice(int index, int number, long from, long to, TextFile file) {
        this.index = index;
        this.number = number;
        this.from = from;
        this.to = to;
        this.file = file;
    }

    /** Whether the part is no longer wanted, so that the task may return anything. A volatile read. */
    public boolean cancelled() {
        return cancelled;
    }

    /** Moves to the next line of a file's slice. False after the last one, and soon after cancellation. */
    public boolean advance() throws IOException {
        return lines.next();
    }

    /** The line that {@link #advance} has reached. */
    public String line() {
        return lines.line();
    }

    /** Both in one; null at the end. */
    public String nextLine() throws IOException {
        return advance() ? line() : null;
    }

    /** One of {@link Run#columns}, or a piece of it with at least this slice's elements. It must not be changed. */
    @SuppressWarnings("unchecked")
    public <A> A column(int number) {
        return (A) columns.arrays[number];
    }

    /** The index at which each {@link #column} starts. */
    public int columnStart() {
        return columns.offset;
    }

    /** A copy of exactly this slice's elements of a column. */
    @SuppressWarnings("unchecked")
    public <A> A copyOfColumn(int number) {
        return (A) columns.copy(number, from, to);
    }

    void cancel() {
        cancelled = true;
    }

    /** @param partition this slice of a {@link Distributed} source, or null */
    <P extends Part> P run(Task<P> task, Iterator<?> partition) throws Throwable {
        if (partition == null) {
            return read(task, Long.MAX_VALUE);
        }
        Distributed.CURSOR.set(new Distributed.Cursor(this, partition));
        try {
            return task.run(this);
        } finally {
            Distributed.CURSOR.remove();
        }
    }

    /** Runs the task on the calling thread. */
    <P extends Part> P sample(Task<P> task, long maxLines) throws Throwable {
        Monitor.IN_SLICE.set(true);
        try {
            return read(task, maxLines);
        } finally {
            Monitor.IN_SLICE.remove();
        }
    }

    private <P extends Part> P read(Task<P> task, long maxLines) throws Throwable {
        if (file == null) {
            return task.run(this);
        }
        try (LineReader reader = new LineReader(file, this, maxLines)) {
            lines = reader;
            P part = task.run(this);
            if (part != null && part.exit != 0) {
                reader.checkReadAhead();
            }
            return part;
        }
    }
}
