package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.TreeBuckets;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;

/** Which keys a map or set takes, and whether it tells them apart as {@code equals} does. */
final class KeyRules {
    private KeyRules() {}

    /**
     * Whether two keys are equal. The proofs assume that {@code equals} is an equivalence, which between classes it
     * often is not: a {@code Date} equals a {@code Timestamp} that does not equal it. So a guard fails if the two keys
     * disagree, or if they are equal but of different classes. Only the JDK's collections may be that.
     */
    static boolean same(Object key, Object other) {
        boolean equal = key.equals(other);
        Class<?> type = key.getClass();
        boolean oneClass = type == other.getClass();
        if (oneClass && Jdk.isSimpleKey(key)) {
            return equal;
        }
        if (equal && !oneClass && !(JdkClasses.holdsObjects(type) && JdkClasses.holdsObjects(other.getClass()))
                || equal != other.equals(key)) {
            throw new GuardFailed("`equals` may be no equivalence between a " + type.getName() + " and a "
                    + other.getClass().getName());
        }
        return equal;
    }

    /**
     * A probe is looked up in a hash table in place of a key. The table then shows it each key with the same hash code,
     * and it applies {@link #same} to them.
     */
    private static final class Probe {
        private final Object key;
        private int collisions;

        Probe(Object key) {
            this.key = key;
        }

        @Override
        public int hashCode() {
            return key.hashCode();
        }

        @Override
        public boolean equals(Object held) {
            // A probe visits every key with its hash code, where the loop's own look-up may be a binary search among
            // them.
            if (++collisions > Keys.MOST_COLLISIONS) {
                throw new GuardFailed("too many of a table's keys have one hash code");
            }
            // The loop never calls a held key's own `equals`, which analysis may not have seen.
            boolean differs = held != null && held != key && !(key.equals(held) && same(key, held));
            if ((differs || collisions > 1) && TreeBuckets.isOrderedByProgram(key)) {
                throw TreeBuckets.failure();
            }
            return false; // so the table goes on to all keys with this hash code
        }
    }

    /** Fails for a key that may not be looked up in this plain container. */
    static void admit(Object container, Object key) {
        if (Jdk.isHashTable(container)) {
            Set<?> held = Jdk.keysOf(container);
            if (key != null && !Jdk.isSimpleKey(key) && !held.isEmpty()) {
                held.contains(new Probe(key));
            }
            return;
        }
        if (key == null) {
            throw new GuardFailed("a " + container.getClass().getName() + " gets a null key");
        }
        if (container instanceof SortedMap || container instanceof SortedSet) {
            requireJdkOrder(key);
        }
    }

    static void requireJdkOrder(Object key) {
        if (key instanceof StringBuilder) {
            throw new GuardFailed("a StringBuilder is ordered by its text, which the loop may change");
        }
        if (key instanceof URI) {
            throw new GuardFailed("a URI's order may tell apart two that are equal");
        }
        if (!(key instanceof Enum) && !JdkClasses.isValue(key.getClass())) {
            throw new GuardFailed("ordering a " + key.getClass().getName() + " may run the program's own code");
        }
    }

    /** Puts every key that the loop touched into an empty container of the same kind. */
    static void rehearse(Cells<?> cells) {
        requireNoTreeBuckets(cells);
        Map<Object, Object> trials = new IdentityHashMap<>();
        boolean consistent = haveConsistentOrder(cells);
        for (int slot = 0; slot < cells.size(); slot++) {
            Object container = cells.holder(slot);
            if (Jdk.isHashTable(container)) {
                continue;
            }
            boolean sorted = container instanceof SortedMap || container instanceof SortedSet;
            if (consistent && sorted && Jdk.comparator(container) == null) {
                continue;
            }
            Object trial = trials.get(container);
            if (trial == null) {
                trial = emptyLike(container);
                trials.put(container, trial);
            }
            if (trial instanceof Map) {
                Unchecked.<Map<Object, Object>>cast(trial).put(cells.key(slot), null);
            } else if (!Unchecked.<Set<Object>>cast(trial).add(cells.key(slot))) {
                throw new GuardFailed("`" + cells.name + "` takes two different keys for one");
            }
        }
    }

    private static void requireNoTreeBuckets(Cells<?> cells) {
        if (!hasProgramsOrder(cells)) {
            return;
        }
        Map<Object, List<Object>> touched = new IdentityHashMap<>();
        for (int slot = 0; slot < cells.size(); slot++) {
            Object container = cells.holder(slot);
            if (Jdk.isHashTable(container)) {
                touched.computeIfAbsent(container, same -> new ArrayList<>()).add(cells.key(slot));
            }
        }
        // A probe has compared each of these keys with those that its table holds.
        touched.forEach((table, keys) -> {
            if (Jdk.keysOf(table).isEmpty()) {
                TreeBuckets.requireNoneOnFilling(table, keys);
            } else {
                TreeBuckets.requireNoneAmong(keys);
            }
        });
    }

    private static boolean hasProgramsOrder(Cells<?> cells) {
        for (int slot = 0; slot < cells.size(); slot++) {
            if (TreeBuckets.isOrderedByProgram(cells.key(slot))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the keys all have one class, whose natural order agrees with its {@code equals}. */
    private static boolean haveConsistentOrder(Cells<?> cells) {
        Object first = cells.size() == 0 ? null : cells.key(0);
        if (!(first instanceof String || first instanceof Integer || first instanceof Long)) {
            return false;
        }
        for (int slot = 1; slot < cells.size(); slot++) {
            if (!first.getClass().isInstance(cells.key(slot))) {
                return false;
            }
        }
        return true;
    }

    private static Object emptyLike(Object container) {
        if (container instanceof EnumMap) {
            return ((EnumMap<?, ?>) container).clone();
        } else if (container instanceof EnumSet) {
            Set<?> copy = ((EnumSet<?>) container).clone();
            copy.clear();
            return copy;
        } else if (container instanceof SortedMap || container instanceof SortedSet) {
            return new TreeSet<>(Unchecked.<Comparator<Object>>cast(Jdk.comparator(container)));
        }
        return new HashSet<>();
    }
}
