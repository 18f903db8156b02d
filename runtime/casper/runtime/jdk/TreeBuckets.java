package casper.runtime.jdk;

import casper.runtime.GuardFailed;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A hash table turns a crowded bucket into a tree, and there tells keys with one hash code apart by {@code compareTo}.
 * The program's own may throw, or disagree with {@code equals}. A plan knows only {@code equals}, so it then gives up.
 */
public final class TreeBuckets {
    /** A table with fewer buckets grows instead. */
    private static final int LEAST_CAPACITY = 64;

    /** A bucket with fewer keys does not become a tree. */
    private static final int LEAST_KEYS = 8;

    private TreeBuckets() {}

    public static boolean isOrderedByProgram(Object key) {
        return key instanceof Comparable && !(key instanceof Enum) && key.getClass().getClassLoader() != null;
    }

    /** Fails if a table that has these keys may compare two of them. Removals can leave a tree with very few. */
    public static void requireNoneAmong(Collection<?> keys) {
        if (!sharedHashCodes(keys).isEmpty()) {
            throw failure();
        }
    }

    /** Fails if an empty table may compare two keys while it takes these, in their order. */
    public static void requireNoneOnFilling(Object table, List<?> keys) {
        Set<Integer> shared = sharedHashCodes(keys);
        if (shared.isEmpty() || keys.size() < LEAST_KEYS) {
            return;
        }
        double loadFactor = HashShape.of(table).loadFactor;
        int count = 0;
        for (long capacity = LEAST_CAPACITY; count < keys.size(); capacity *= 2) {
            count = (int) Math.min(keys.size(), capacity * loadFactor + 1);
            if (isCrowded(keys.subList(0, count), shared, (int) (capacity - 1))) {
                throw failure();
            }
        }
    }

    public static GuardFailed failure() {
        return new GuardFailed("a hash table may call the `compareTo` of keys that have one hash code");
    }

    private static Set<Integer> sharedHashCodes(Collection<?> keys) {
        Set<Integer> seen = new HashSet<>();
        Set<Integer> shared = new HashSet<>();
        for (Object key : keys) {
            if (isOrderedByProgram(key) && !seen.add(key.hashCode())) {
                shared.add(key.hashCode());
            }
        }
        return shared;
    }

    /** Whether the bucket of one of these hash codes has enough of the keys to be a tree. */
    private static boolean isCrowded(List<?> keys, Set<Integer> hashCodes, int mask) {
        Map<Integer, Integer> sizes = new HashMap<>();
        hashCodes.forEach(hash -> sizes.put(HashShape.bucket(hash, mask), 0));
        keys.forEach(key -> sizes.computeIfPresent(HashShape.bucket(Objects.hashCode(key), mask),
                (bucket, size) -> size + 1));
        return sizes.values().stream().anyMatch(size -> size >= LEAST_KEYS);
    }
}
