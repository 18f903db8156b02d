package casper.runtime.ship;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds an object's number in an input. Most results ask only a few times, so it searches at first and builds a table
 * only later.
 */
final class Numbering {
    /** Building the table takes about as long as this many searches. */
    private static final int SEARCHES = 200;

    private final Object[] objects;
    private final Set<Class<?>> classes = Collections.newSetFromMap(new IdentityHashMap<>());
    private int searches;
    private volatile Map<Object, Integer> table;

    Numbering(List<Object> all) {
        objects = all.toArray();
        for (Object object : objects) {
            if (object != null && !classes.contains(object.getClass())) {
                classes.add(object.getClass());
            }
        }
    }

    /** Null if the input does not have it. */
    Integer of(Object object) {
        if (!classes.contains(object.getClass())) {
            return null;
        }
        return table != null ? table.get(object) : search(object);
    }

    private synchronized Integer search(Object object) {
        if (searches++ < SEARCHES) {
            for (int i = objects.length - 1; i >= 0; i--) {
                if (objects[i] == object) {
                    return i;
                }
            }
            return null;
        }
        if (table == null) {
            Map<Object, Integer> numbers = new IdentityHashMap<>(objects.length);
            for (int i = 0; i < objects.length; i++) {
                numbers.put(objects[i], i);
            }
            table = numbers;
        }
        return table.get(object);
    }
}
