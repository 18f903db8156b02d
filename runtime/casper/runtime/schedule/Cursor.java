package casper.runtime.schedule;

import java.io.IOException;

/** Streams the elements of one slice of a {@link Source} that has no positions. */
public interface Cursor {
    /** Moves to the next element. False after the last one, and soon after the slice is cancelled. */
    boolean next() throws IOException;

    /** The element that {@link #next} has reached. */
    Object element();
}
