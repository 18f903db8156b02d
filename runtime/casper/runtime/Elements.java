package casper.runtime;

import casper.runtime.jdk.Jdk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The size and the elements of a loop's source, found without running the program's code. */
final class Elements {
    /** Too few to start threads for a cheap body, and enough for a heavy one. */
    private static final long UNKNOWN_SIZE = 1000;

    private Elements() {}

    /** Exact for a collection that keeps its size, and an estimate otherwise. It never walks the source. */
    static long size(Iterable<?> source) {
        if (source instanceof Distributed) {
            return Integer.MAX_VALUE; // counting is a job, and the loop would fetch every element
        }
        try {
            if (!Jdk.keepsSize(source)) {
                return UNKNOWN_SIZE;
            }
            // The views of a tree ask their map for the size, and the program may override that. Their spliterators read the field.
            boolean showsTree = source.getClass().getName().startsWith("java.util.TreeMap$");
            return showsTree ? source.spliterator().estimateSize() : ((Collection<?>) source).size();
        } catch (RuntimeException staleView) {
            return 0;
        }
    }

    static <T> List<T> of(Iterable<T> source) {
        if (source == null) {
            throw new GuardFailed("the source is null");
        }
        if (Jdk.isArrayBacked(source) || source instanceof Distributed) {
            return (List<T>) source;
        }
        if (!Jdk.isIterable(source)) {
            throw new GuardFailed("iterating this " + source.getClass().getName() + " may take a lock or run the program's own code");
        }
        // Not toArray: some entry sets copy their entries there.
        List<T> copy = new ArrayList<>((int) size(source));
        for (T element : source) {
            copy.add(element);
        }
        return copy;
    }
}
