package casper.runtime;

/** The engine is missing, would not start, or lost a job. Neither the user's code nor the data is at fault. */
public final class EngineFailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    EngineFailed(String message, Throwable cause) {
        super(message, cause);
    }
}
