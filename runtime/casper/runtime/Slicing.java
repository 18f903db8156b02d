package casper.runtime;

import java.io.Serializable;

/** A source cut into consecutive slices of nearly equal length, some of which may be empty. */
final class Slicing implements Serializable {
    private static final long serialVersionUID = 1;

    final int slices;

    /** Null for a range of positions. */
    final TextFile file;

    private final long start;
    private final long length;

    Slicing(int slices, long start, long end, TextFile file) {
        this.slices = slices;
        this.start = start;
        this.length = end - start;
        this.file = file;
    }

    Slice slice(int index) {
        return new Slice(index, boundary(index), boundary(index + 1), file);
    }

    private long boundary(int index) {
        return start + length / slices * index + length % slices * index / slices;
    }
}
