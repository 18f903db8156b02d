package casper.runtime.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.broadcast.Broadcast;

/** Where a task finds each input. Small ones travel with it, since each broadcast costs a worker several messages. */
final class JobInputs implements Serializable {
    static final int CARRIED_BYTES = 1 << 16;

    private static final long serialVersionUID = 1;

    private final HashMap<String, byte[]> carried = new HashMap<>();
    private final HashMap<String, Broadcast<byte[]>> broadcast = new HashMap<>();

    /** For a column's piece, its place in its task's partition. */
    private final HashMap<String, Integer> places = new HashMap<>();

    private int columns;
    private int room = CARRIED_BYTES;

    /** False if there is no room for it. */
    boolean carry(String name, byte[] bytes) {
        if (bytes.length > room) {
            return false;
        }
        room -= bytes.length;
        carried.put(name, bytes);
        return true;
    }

    void refer(String name, Broadcast<byte[]> bytes) {
        broadcast.put(name, bytes);
    }

    /** Notes that each task finds its piece of one more column as the next element of its partition. */
    void expectInPartitions(List<String> names) {
        names.forEach(name -> places.put(name, columns));
        columns++;
    }

    boolean isInPartition(String name) {
        return places.containsKey(name);
    }

    byte[] get(String name, IntFunction<byte[]> partition) {
        if (isInPartition(name)) {
            return partition.apply(places.get(name));
        }
        return carried.containsKey(name) ? carried.get(name) : broadcast.get(name).value();
    }
}
