package casper.runtime;

/**
 * A condition of the plan does not hold, so the original loop must run. The message says which.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public class GuardFailed extends Error {
    private static final long serialVersionUID = 1;

    public GuardFailed(String why) {
        super(why, null, false, false);
    }
}
