package casper.runtime;

/**
 * The engine is missing, would not start, or lost a job. Neither the user's code nor the data is at fault.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class EngineFailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Not API: only the support calls this. */
    public EngineFailed(String message, Throwable cause) {
        super(message, cause);
    }
}
