package casper.runtime.state;

/** A part's table of combined values, as a shuffle sees it. Its slots are numbered in first-seen order. */
public interface Keyed {
    int size();

    Object keyAt(int slot);

    /** An empty table of the same kind, or null if this one cannot be shuffled. */
    Keyed blank();

    /**
     * Adds the key and value of a later table's slot to this table, and combines the values if the key is here already.
     */
    void take(Keyed later, int slot);

    /** Whether the last key emitted had been emitted before. A {@code HashMap} may grow on that. */
    boolean endsWithRepeat();

    void endWithRepeat(boolean repeat);
}
