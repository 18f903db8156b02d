package casper.runtime;

import java.io.Serializable;

/**
 * The plan's map and local reduce over one slice. It must not write to the program's state. What it captures need not
 * be {@code Serializable}.
 *
 * <p>API: generated code or the user's own code calls this.
 */
@FunctionalInterface
public interface Task<P extends Part> extends Serializable {
    P run(Slice slice) throws Throwable;
}
