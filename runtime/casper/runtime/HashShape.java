package casper.runtime;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What decides the order of a {@code HashMap} or a {@code HashSet}, now and after later insertions. */
public final class HashShape {
    int capacity;
    float loadFactor;

    /** A map makes its array of buckets at the first insertion. Until then, {@code putAll} sizes it in another way. */
    private final boolean hasBuckets;

    /** Only a result has this. */
    private final int keyHashes;

    /** Only the serial form shows the capacity and the load factor. Writing it is stopped before the elements. */
    HashShape(Object table, boolean input) throws IOException {
        keyHashes = input ? 0 : keyHashes(table);
        hasBuckets = CollectionKind.keys(table).spliterator().trySplit() != null;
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
                    loadFactor = ByteBuffer.wrap(bytes.toByteArray()).getFloat(bytes.size() - 8);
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
    static HashShape of(Object table) {
        try {
            return new HashShape(table, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the map, grown to this size, is one key over its threshold, as {@code merge} can leave it. */
    public static boolean isFullWith(Object map, int size) {
        HashShape shape = of(map);
        long capacity = shape.capacity;
        while ((int) (capacity * shape.loadFactor) < size - 1 && capacity < Integer.MAX_VALUE) {
            capacity *= 2;
        }
        return (int) (capacity * shape.loadFactor) == size - 1;
    }

    /** Makes a filled copy grow as its original will, or fails. */
    void impose(Object copy) {
        if (hasBuckets && copy instanceof Map && ((Map<?, ?>) copy).isEmpty()) {
            ((Map<?, ?>) copy).put(null, null);
            ((Map<?, ?>) copy).clear();
        }
        if (of(copy).capacity != capacity) {
            throw new GuardFailed("the copy of a new table has another capacity");
        }
    }

    /** Whether the keys of this copy have the hash codes of the original's, which keys hashed by identity have not. */
    boolean hashesAlike(Object copy) {
        return keyHashes(copy) == keyHashes;
    }

    /** Whether each key has a bucket to itself, so that the order in which they were added does not matter. */
    boolean spreads(Object copy) {
        Set<?> keys = CollectionKind.keys(copy);
        return keys.stream().mapToInt(Objects::hashCode).map(hash -> TreeBuckets.bucket(hash, capacity - 1)).distinct().count() == keys.size();
    }

    private static int keyHashes(Object table) {
        return CollectionKind.keys(table).stream().mapToInt(Objects::hashCode).sum();
    }
}
