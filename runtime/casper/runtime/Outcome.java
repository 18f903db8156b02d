package casper.runtime;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** How one slice ended. It crosses an engine as bytes, which every serializer takes. */
public final class Outcome {
    private static final int HEADER_BYTES = 5;
    private static final byte WENT_ON = 0;
    private static final byte LEFT = 1;
    private static final byte FAILED = 2;

    private Outcome() {}

    static byte[] of(int slice, boolean left, byte[] part) {
        return pack(slice, left ? LEFT : WENT_ON, part);
    }

    static byte[] of(int slice, boolean left, Wire part) {
        return Wire.from(of(slice, left, new byte[0]), HEADER_BYTES).followedBy(part);
    }

    static byte[] failed(int slice, String why) {
        return pack(slice, FAILED, why.getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] pack(int slice, byte end, byte[] body) {
        return ByteBuffer.allocate(HEADER_BYTES + body.length).putInt(slice).put(end).put(body).array();
    }

    public static int slice(byte[] outcome) {
        return ByteBuffer.wrap(outcome).getInt();
    }

    /** Whether the slice left early or failed, so that later ones do not matter. */
    public static boolean last(byte[] outcome) {
        return outcome[HEADER_BYTES - 1] != WENT_ON;
    }

    /** Why the loop must run, or null. */
    static GuardFailed failure(byte[] outcome) {
        boolean failed = outcome[HEADER_BYTES - 1] == FAILED;
        return failed ? new GuardFailed(new String(body(outcome), StandardCharsets.UTF_8)) : null;
    }

    static Wire reader(byte[] outcome) {
        return Wire.from(outcome, HEADER_BYTES);
    }

    static byte[] body(byte[] outcome) {
        return Arrays.copyOfRange(outcome, HEADER_BYTES, outcome.length);
    }
}
