package casper.runtime;

/** For each key of a join's inner side, the positions that have it, in order. */
public interface JoinIndex {
    /** The first position with this key, or -1. */
    int first(Object key);

    /** The next position with the same key, or -1. */
    int next(int position);

    /** An empty index of this class, which asks {@link ShareReader} about the join of this number. */
    JoinIndex standIn(int join);
}
