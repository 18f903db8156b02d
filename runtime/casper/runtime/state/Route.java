package casper.runtime.state;

import java.util.Arrays;

/**
 * A path of accesses is cut into routes, one for each key. A route has its keyed access and the fields after it, and
 * the first route starts at the root.
 */
final class Route {
    /** The previous route of the path, or null for the first. */
    final Route before;

    final Object root;
    final Access[] steps;

    /** The keyed access among the steps, or -1. */
    final int keyed;

    /** The output that creates the entries which the keyed access reads, or null. */
    final Cells<?> filler;

    /** The nearest output that fills a map on the way here. */
    private final Cells<?> parent;

    /** Whether the last step is the one that the loop writes. */
    final boolean written;

    private Route(Route before, Object root, Access[] steps, Cells<?> parent, boolean written) {
        this.before = before;
        this.root = root;
        this.steps = steps;
        this.parent = parent;
        this.written = written;
        keyed = lastKeyed(steps, steps.length);
        Cells<?> ancestor = parent;
        while (ancestor != null && ancestor.route.keys() > keys()) {
            ancestor = ancestor.route.parent;
        }
        filler = ancestor != null && ancestor.route.keys() == keys() ? ancestor : null;
    }

    static Route of(Object root, Cells<?> parent, Access[] path, boolean written) {
        int last = lastKeyed(path, path.length);
        if (lastKeyed(path, last) < 0) {
            return new Route(null, root, path, parent, written);
        }
        Route before = of(root, parent, Arrays.copyOf(path, last), false);
        return new Route(before, null, Arrays.copyOfRange(path, last, path.length), parent, written);
    }

    private static int lastKeyed(Access[] path, int end) {
        int at = end - 1;
        while (at >= 0 && !path[at].keyed) {
            at--;
        }
        return Math.max(at, -1);
    }

    int keys() {
        return (before == null ? 0 : before.keys()) + (keyed < 0 ? 0 : 1);
    }

    boolean byIdentity() {
        return keyed >= 0 && steps[keyed] instanceof Access.Key;
    }

    Access last() {
        return steps[steps.length - 1];
    }
}
