package casper.runtime;

/** A condition of the plan does not hold, so the original loop must run. The message says which. */
@Api
public class GuardFailed extends Error {
    private static final long serialVersionUID = 1;

    public GuardFailed(String why) {
        super(why, null, false, false);
    }
}
