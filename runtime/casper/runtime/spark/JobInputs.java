package casper.runtime.spark;

import java.io.Serializable;
import java.util.HashMap;
import org.apache.spark.broadcast.Broadcast;

/** A job's inputs by name. Small ones travel with the task, since each broadcast costs a worker several messages. */
final class JobInputs implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int CARRIED_BYTES = 1 << 16;

    private final HashMap<String, byte[]> carried = new HashMap<>();
    private final HashMap<String, Broadcast<byte[]>> broadcast = new HashMap<>();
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

    byte[] get(String name) {
        return carried.containsKey(name) ? carried.get(name) : broadcast.get(name).value();
    }
}
