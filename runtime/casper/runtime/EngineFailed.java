package casper.runtime;

/** The engine is missing, would not start, or lost a job. Neither the user's code nor the data is at fault. */
@Api
public final class EngineFailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    @Api.Internal
    public EngineFailed(String message, Throwable cause) {
        super(message, cause);
    }
}
