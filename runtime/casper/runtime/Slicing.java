package casper.runtime;

import java.io.Serializable;
import java.util.Arrays;

/** A source cut into consecutive slices, some of which may be empty. */
final class Slicing implements Serializable {
    private static final long serialVersionUID = 1;

    /** The source whose partitions the slices are, or null. Known on the driver only. */
    final transient Distributed<?> distributed;

    /** Null if the pass has none. Known on the driver only. */
    transient Columns columns;

    private final long[] boundaries;

    /** Null for a range of positions. */
    private final TextFile file;

    /** How many slices the earlier rounds had. */
    private int before;

    Slicing(long[] boundaries, TextFile file, Distributed<?> distributed) {
        this.boundaries = boundaries;
        this.file = file;
        this.distributed = distributed;
    }

    static Slicing even(int slices, long start, long end, TextFile file) {
        long length = end - start;
        long[] boundaries = new long[slices + 1];
        for (int i = 0; i <= slices; i++) {
            boundaries[i] = start + length / slices * i + length % slices * i / slices;
        }
        return new Slicing(boundaries, file, null);
    }

    int slices() {
        return boundaries.length - 1;
    }

    long start() {
        return boundaries[0];
    }

    long end() {
        return boundaries[slices()];
    }

    boolean isFile() {
        return file != null;
    }

    /** A part of the same source in as many slices, which follow those of {@code previous} unless that is null. */
    Slicing part(long from, long to, Slicing previous) {
        Slicing part = even(slices(), from, to, file);
        part.before = previous == null ? 0 : Math.addExact(previous.before, previous.slices());
        return part;
    }

    /** Only the first slices. */
    Slicing upTo(int slices) {
        Slicing first = new Slicing(Arrays.copyOf(boundaries, slices + 1), file, distributed);
        first.before = before;
        return first;
    }

    /** A slice that starts where the first does, and has at least this many elements if the source does. */
    Slice first(long elements) {
        Slice slice = new Slice(0, before, start(), file == null ? Math.min(end(), start() + elements) : end(), file);
        slice.columns = columns;
        return slice;
    }

    Slice slice(int index) {
        Slice slice = new Slice(index, before + index, boundaries[index], boundaries[index + 1], file);
        slice.distributed = distributed;
        slice.columns = columns;
        return slice;
    }
}
