package casper.runtime;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The first elements of a collection that has no positions. A loop that leaves early must not pay for a whole copy. */
final class Prefix<T> {
    final List<T> elements = new ArrayList<>();

    /** The size of the whole collection. */
    final long size;

    private final Iterator<T> rest;

    Prefix(Iterable<T> source) {
        size = Elements.size(source);
        rest = source.iterator();
    }

    void growTo(long length) {
        while (elements.size() < length) {
            elements.add(rest.next());
        }
    }
}
