package casper.runtime.source;

import casper.runtime.jdk.Jdk;
import casper.runtime.settings.CostModel;
import java.util.Collection;

/** Finds the size of a loop's collection without running the program's code. */
public final class Elements {
    private Elements() {}

    /** Exact for a collection that keeps its size, and an estimate otherwise. It never walks the source. */
    public static long size(Iterable<?> source) {
        if (source instanceof Distributed) {
            // Counting would take a job. The size is taken to be huge, since the original loop would fetch every
            // element.
            return Integer.MAX_VALUE;
        }
        try {
            if (!Jdk.keepsSize(source)) {
                return CostModel.UNKNOWN_SIZE;
            }
            // A view of a tree asks its map for the size, and the program may override that method. The view's
            // spliterator reads the field instead.
            boolean showsTree = source.getClass().getName().startsWith("java.util.TreeMap$");
            return showsTree ? source.spliterator().estimateSize() : ((Collection<?>) source).size();
        } catch (RuntimeException staleView) {
            return 0;
        }
    }
}
