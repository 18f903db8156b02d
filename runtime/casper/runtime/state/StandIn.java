package casper.runtime.state;

import java.io.Serializable;

/** A collection of the support's that a worker has in place of one of the JDK's, and that {@link Known} admits. */
public interface StandIn extends Serializable {
    /** @param items a set's elements, or a map's keys and values in turns */
    void fill(Object[] items);
}
