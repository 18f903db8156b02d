package casper.runtime.job;

import casper.runtime.GuardFailed;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * How one slice ended, and what it computed. A report is an array of bytes, so that any engine's serialiser can carry
 * it.
 */
public final class SliceReport {
    /** A report starts with the slice's number and how it ended. The encoded part or the failure's message follows. */
    public static final int HEADER_BYTES = 5;
    private static final byte WENT_ON = 0;
    private static final byte LEFT = 1;
    private static final byte FAILED = 2;

    private SliceReport() {}

    public static byte[] of(int slice, boolean left, byte[] part) {
        return pack(slice, left ? LEFT : WENT_ON, part);
    }

    public static byte[] failed(int slice, String why) {
        return pack(slice, FAILED, why.getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] pack(int slice, byte end, byte[] body) {
        return ByteBuffer.allocate(HEADER_BYTES + body.length).putInt(slice).put(end).put(body).array();
    }

    public static int slice(byte[] report) {
        return ByteBuffer.wrap(report).getInt();
    }

    /** Whether the slice left early or failed, so that later ones do not matter. */
    public static boolean last(byte[] report) {
        return report[HEADER_BYTES - 1] != WENT_ON;
    }

    /** Why the loop must run, or null. */
    static GuardFailed failure(byte[] report) {
        boolean failed = report[HEADER_BYTES - 1] == FAILED;
        return failed ? new GuardFailed(new String(body(report), StandardCharsets.UTF_8)) : null;
    }

    public static byte[] body(byte[] report) {
        return Arrays.copyOfRange(report, HEADER_BYTES, report.length);
    }
}
