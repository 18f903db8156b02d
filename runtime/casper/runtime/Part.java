package casper.runtime;

import java.util.Collections;
import java.util.List;

/**
 * What one slice computed.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public class Part {
    /** The number that generated code gave to the exit by which the loop left in this slice, or 0 if it did not. */
    public int exit;

    /** How many elements the slice visited, if its source has no positions. The trace and auto mode read it. */
    public long elements;

    /** The objects that the part holds. A shuffle finds and replaces the {@code Keyed} tables here. */
    public List<Object> objects() {
        return Collections.emptyList();
    }
}
