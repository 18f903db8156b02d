package casper.runtime.jdk;

import casper.runtime.GuardFailed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What decides the order of a {@code HashMap} or a {@code HashSet}, now and after later insertions. */
public final class HashShape {
    /** From this capacity on, a table that grows doubles its threshold, and so its rounding error too. */
    private static final int DOUBLING_CAPACITY = 16;

    private int capacity;
    float loadFactor;

    /**
     * The size beyond which a map grows, or -1 for a set. It is 0 in a map that has been given neither a capacity nor a
     * key.
     */
    private int threshold = -1;

    /** A map makes its array of buckets at the first insertion. Until then, {@code putAll} sizes it in another way. */
    private final boolean hasBuckets;

    /** The sum of the keys' hash codes, for a table that a task returns; otherwise 0. */
    private final int keyHashes;

    /**
     * Reads the capacity and the load factor from the table's serial form, since nothing else shows them. The writing
     * is stopped before it reaches the elements.
     */
    public HashShape(Object table, boolean input) throws IOException {
        keyHashes = input ? 0 : keyHashes(table);
        if (!input && table instanceof Map && ((Map<?, ?>) table).entrySet().stream().anyMatch(HashShape::isInTree)) {
            throw new GuardFailed("a new table has a bucket that is a tree, whose shape a copy would not have");
        }
        hasBuckets = Jdk.keysOf(table).spliterator().trySplit() != null;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream peek = new ObjectOutputStream(bytes) {
            @Override
            public void writeInt(int value) throws IOException {
                if (capacity > 0) {
                    throw new GuardFailed("the shape is known");
                }
                capacity = value;
                if (table instanceof Map) {
                    // A map's two serial fields have just been written: the load factor and the threshold.
                    flush();
                    ByteBuffer fields = ByteBuffer.wrap(bytes.toByteArray(), bytes.size() - 8, 8);
                    loadFactor = fields.getFloat();
                    threshold = fields.getInt();
                }
            }

            @Override
            public void writeFloat(float value) {
                loadFactor = value;
            }
        }) {
            peek.writeObject(table);
        } catch (GuardFailed known) {
            return;
        }
    }

    /** The shape of a table on this JVM. */
    public static HashShape of(Object table) {
        try {
            return new HashShape(table, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isInTree(Map.Entry<?, ?> entry) {
        return entry.getClass().getName().equals("java.util.HashMap$TreeNode");
    }

    /** Whether the threshold follows from the capacity alone, and not from the way in which the table grew to it. */
    private boolean hasPlainThreshold() {
        return DOUBLING_CAPACITY * loadFactor % 1 == 0;
    }

    public <E> Set<E> emptySet() {
        return new HashSet<>(capacity, loadFactor);
    }

    public <K, V> Map<K, V> emptyMap() {
        return threshold == 0 && !hasBuckets ? new HashMap<>() : new HashMap<>(capacity, loadFactor);
    }

    /** Whether the map, grown to this size, may be one key over its threshold, as {@code merge} can leave it. */
    public static boolean mayBeFullWith(Object map, int size) {
        HashShape shape = of(map);
        long capacity = shape.capacity;
        while ((int) (capacity * shape.loadFactor) < size - 1 && capacity < Integer.MAX_VALUE) {
            capacity *= 2;
        }
        return (int) (capacity * shape.loadFactor) == size - 1 || !shape.hasPlainThreshold();
    }

    /** Makes a filled copy grow as its original will, or fails. */
    public void impose(Object copy) {
        if (hasBuckets && copy instanceof Map && ((Map<?, ?>) copy).isEmpty()) {
            ((Map<?, ?>) copy).put(null, null);
            ((Map<?, ?>) copy).clear();
        }
        if (of(copy).capacity != capacity || capacity > DOUBLING_CAPACITY && !hasPlainThreshold()) {
            throw new GuardFailed("the copy of a new table may grow at another size");
        }
    }

    /** Whether the keys of this copy have the hash codes of the original's, which keys hashed by identity have not. */
    public boolean hashesAlike(Object copy) {
        return keyHashes(copy) == keyHashes;
    }

    /** Whether each key has a bucket to itself, so that the order in which they were added does not matter. */
    public boolean spreads(Object copy) {
        Set<?> keys = Jdk.keysOf(copy);
        return keys.stream().mapToInt(Objects::hashCode).map(hash -> bucket(hash, capacity - 1)).distinct()
                .count() == keys.size();
    }

    static int bucket(int hash, int mask) {
        return (hash ^ hash >>> 16) & mask;
    }

    private static int keyHashes(Object table) {
        return Jdk.keysOf(table).stream().mapToInt(Objects::hashCode).sum();
    }
}
