package casper.runtime;

/**
 * For each key of a join's inner side, the positions that have it, in order. {@link Run#join} takes one.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public interface JoinIndex {
    /** The first position with this key, or -1. */
    int first(Object key);

    /** The next position with the same key, or -1. */
    int next(int position);

    /**
     * An empty index of this class, for a worker that has only some of the rows. It asks {@code matches} instead.
     *
     * <p>Not API: only the support calls this.
     */
    JoinIndex standIn(Matches matches);

    /** Answers {@link JoinIndex#first} and {@link JoinIndex#next} for a stand-in. */
    interface Matches {
        int first(Object key);

        int next(int position);
    }
}
