package casper.runtime.source;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Jdk;
import casper.runtime.schedule.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * The collections that one run ranges over. Generated code gets each as a list, and then asks for a pass over that many
 * positions. This class remembers which of those lists need a special {@link Source}. It runs none of the program's
 * code.
 */
public final class ListSources {
    /** The first collection that lives on an engine, or null. */
    private Distributed<?> distributed;
    /** The copy that {@link #growingListOf} has begun, or null. */
    private Prefix<?> prefix;

    /** The elements in iteration order: an array-backed or distributed list itself, or else a copy. */
    public <T> List<T> listOf(Iterable<T> source) {
        if (distributed == null && source instanceof Distributed) {
            distributed = (Distributed<?>) source;
        }
        if (source == null) {
            throw new GuardFailed("the source is null");
        }
        if (Jdk.isArrayBacked(source) || source instanceof Distributed) {
            return (List<T>) source;
        }
        if (!Jdk.isIterable(source)) {
            throw new GuardFailed("iterating this " + source.getClass().getName()
                    + " may take a lock or run the program's own code");
        }
        // The toArray of some entry sets would copy the entries too.
        List<T> copy = new ArrayList<>((int) Elements.size(source));
        for (T element : source) {
            copy.add(element);
        }
        return copy;
    }

    /** Like {@link #listOf}, but a copy starts empty and grows with the rounds. */
    public <T> List<T> growingListOf(Iterable<T> source) {
        if (source == null || source instanceof Distributed || Jdk.isArrayBacked(source) || !Jdk.isIterable(source)) {
            return listOf(source);
        }
        if (!Jdk.keepsSize(source)) {
            throw new GuardFailed("the loop may leave early, and the size of its source is not known");
        }
        Prefix<T> begun = new Prefix<>(source);
        prefix = begun;
        return begun.elements;
    }

    /** The source for a list that this object gave. */
    public Source sourceOf(List<?> list) {
        return prefix != null && prefix.elements == list ? prefix : sourceOf(list.size());
    }

    /** The source for this many positions. If the distributed list has that size, they are taken to be its own. */
    public Source sourceOf(long count) {
        boolean isDistributed = distributed != null && distributed.size() == Math.max(count, 0);
        return isDistributed ? new Partitions(distributed) : new Positions(count);
    }
}
