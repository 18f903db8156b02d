package casper.runtime;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What decides the order of a {@code HashMap} or a {@code HashSet}, now and after later insertions. */
final class HashShape {
    int capacity;
    float loadFactor;

    /** Only a result has this. */
    private final int keyHashes;

    /** Only the serial form shows the capacity and the load factor. Writing it is stopped before the elements. */
    HashShape(Object table, boolean input) throws IOException {
        keyHashes = input ? 0 : keyHashes(table);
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

    /** Whether the keys of this copy have the hash codes of the original's, which keys hashed by identity have not. */
    boolean hashesAlike(Object copy) {
        return keyHashes(copy) == keyHashes;
    }

    /** Whether each key has a bucket to itself, so that the order in which they were added does not matter. */
    boolean spreads(Object copy) {
        Set<?> keys = CollectionKind.keys(copy);
        return keys.stream().mapToInt(Objects::hashCode).map(hash -> (hash ^ hash >>> 16) & capacity - 1).distinct().count() == keys.size();
    }

    private static int keyHashes(Object table) {
        return CollectionKind.keys(table).stream().mapToInt(Objects::hashCode).sum();
    }
}
