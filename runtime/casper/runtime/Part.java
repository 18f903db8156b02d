package casper.runtime;

import java.util.Collections;
import java.util.List;

/** What one slice computed. */
@Api
public class Part {
    /** Not 0 when the loop left early in this slice; generated code numbers the exits. */
    public int exit;

    /** How many lines a slice of a file visited. Only the trace reads it. */
    public long elements;

    /** The objects that the part holds. A shuffle finds and replaces the {@link Keyed} tables here. */
    public List<Object> objects() {
        return Collections.emptyList();
    }
}
