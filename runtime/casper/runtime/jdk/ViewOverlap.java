package casper.runtime.jdk;

/**
 * Bounds the work on views such as {@code subList}. Views that overlap can show far more elements than the program
 * has, so visiting or copying each of them could take far longer than the loop.
 */
public final class ViewOverlap {
    private final long freeElements;
    private final long mostOverlap;
    private long elements;
    private int longestView;

    /**
     * The views may show {@code freeElements} in all, and {@code mostOverlap} more for each object that has been seen
     * and for each element of the longest view.
     */
    public ViewOverlap(long freeElements, long mostOverlap) {
        this.freeElements = freeElements;
        this.mostOverlap = mostOverlap;
    }

    /** Counts one more view, and says whether the views so far are within the bound. */
    public boolean admits(int size, long objectsSeen) {
        elements += size;
        longestView = Math.max(longestView, size);
        return elements <= freeElements + mostOverlap * (objectsSeen + longestView);
    }
}
