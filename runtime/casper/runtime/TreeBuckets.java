package casper.runtime;

import java.util.ArrayList;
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

    /** A tree stays one until a split leaves it fewer keys than this. */
    private static final int LEAST_KEYS = 7;

    private TreeBuckets() {}

    public static boolean isOrderedByProgram(Object key) {
        return key instanceof Comparable && !(key instanceof Enum) && key.getClass().getClassLoader() != null;
    }

    /** Fails if the table may compare two keys, now or while it takes the {@code added} ones in their order. */
    public static void requireNone(Object table, List<?> added) {
        List<Object> keys = new ArrayList<>(CollectionKind.keys(table));
        int held = keys.size();
        keys.addAll(added);
        Set<Integer> shared = sharedHashCodes(keys);
        if (shared.isEmpty()) {
            return;
        }
        double loadFactor = HashShape.of(table).loadFactor;
        int count = 0;
        for (long capacity = LEAST_CAPACITY; count < keys.size(); capacity *= 2) {
            count = (int) Math.min(keys.size(), capacity * loadFactor + 1);
            if (count >= held && isCrowded(keys.subList(0, count), shared, (int) (capacity - 1))) {
                throw new GuardFailed("a hash table may call the `compareTo` of keys that have one hash code");
            }
        }
    }

    private static Set<Integer> sharedHashCodes(List<Object> keys) {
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
    private static boolean isCrowded(List<Object> keys, Set<Integer> hashCodes, int mask) {
        Map<Integer, Integer> sizes = new HashMap<>();
        hashCodes.forEach(hash -> sizes.put(bucket(hash, mask), 0));
        keys.forEach(key -> sizes.computeIfPresent(bucket(Objects.hashCode(key), mask), (bucket, size) -> size + 1));
        return sizes.values().stream().anyMatch(size -> size >= LEAST_KEYS);
    }

    static int bucket(int hash, int mask) {
        return (hash ^ hash >>> 16) & mask;
    }
}
