package casper.runtime.source;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A collection without positions, which is copied into a list as far as the rounds have come. A loop that leaves early
 * must not pay for a whole copy.
 */
final class Prefix<T> extends Positions {
    private static final long serialVersionUID = 1;

    final transient List<T> elements = new ArrayList<>();

    private final transient Iterator<T> rest;

    Prefix(Iterable<T> source) {
        super(Elements.size(source));
        rest = source.iterator();
    }

    @Override
    public void reach(long end) {
        while (elements.size() < end) {
            elements.add(rest.next());
        }
    }
}
