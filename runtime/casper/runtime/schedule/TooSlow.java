package casper.runtime.schedule;

import casper.runtime.GuardFailed;

/** Fails a slice that spends its time in code that the loop may skip. The plan then rests for a while. */
public final class TooSlow extends GuardFailed {
    private static final long serialVersionUID = 1;

    public TooSlow() {
        super("the elements take very long, in code that the loop may skip");
    }
}
