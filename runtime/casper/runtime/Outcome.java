package casper.runtime;

import java.io.Serializable;

/** How one slice ended, on its way through an engine. */
public final class Outcome implements Serializable {
    private static final long serialVersionUID = 1;

    public final int slice;

    /** Whether the slice left early or failed, so that later ones do not matter. */
    public final boolean last;

    /** The encoded part; null after a failure, and when parts are passed by reference. */
    final byte[] part;

    /** Why the loop must run, or null. */
    final String failure;

    Outcome(int slice, boolean last, byte[] part, String failure) {
        this.slice = slice;
        this.last = last;
        this.part = part;
        this.failure = failure;
    }
}
