package casper.runtime.state;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Remembers the large {@code LinkedHashMap}s that are in insertion order, since finding that out copies the map. */
final class LinkedMaps {
    private static final int SMALL = 16;

    /** By identity hash code. */
    private static final Map<Integer, WeakReference<Object>> PLAIN = new HashMap<>();

    /** At this size, the maps that have been collected are forgotten. */
    private static int sweepAt = SMALL;

    private LinkedMaps() {}

    static boolean isPlain(LinkedHashMap<?, ?> map) {
        return map.size() <= SMALL ? Jdk.inInsertionOrder(map) : isLargeAndPlain(map);
    }

    private static synchronized boolean isLargeAndPlain(LinkedHashMap<?, ?> map) {
        WeakReference<Object> known = PLAIN.get(System.identityHashCode(map));
        if (known != null && known.get() == map) {
            return true;
        }
        if (!Jdk.inInsertionOrder(map)) {
            return false;
        }
        if (PLAIN.size() >= sweepAt) {
            PLAIN.values().removeIf(reference -> reference.get() == null);
            sweepAt = 2 * PLAIN.size() + SMALL;
        }
        PLAIN.put(System.identityHashCode(map), new WeakReference<Object>(map));
        return true;
    }
}
