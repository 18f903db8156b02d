package casper.runtime.text;

import casper.runtime.GuardFailed;
import casper.runtime.Part;
import casper.runtime.Slice;
import casper.runtime.Task;
import casper.runtime.schedule.Source;
import casper.runtime.schedule.SourceSlice;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.zip.CRC32;

/**
 * The lines of a regular file, as a source. Its offsets are bytes, and a slice has the lines that start within it. Each
 * worker reads the file for itself, after checking that it is the one that the driver saw.
 */
public abstract class FileLines extends Source {
    private static final long serialVersionUID = 1;

    private static final int PROBE_BYTES = 8192;
    /** A file up to this size is not opened to estimate its lines. */
    private static final int SMALL_BYTES = 1 << 16;
    private static final int USUAL_LINE_BYTES = 40;
    /** Rounds are planned in lines and cut in bytes. This many bytes count as one line. */
    private static final int ROUND_BYTES_PER_LINE = 64;

    /** Which of the JDK's readers gave the loop its lines. They differ in malformed bytes and in line ends. */
    protected enum Style { STRICT, LENIENT, SCANNED }

    final Style style;

    private final String path;
    /** The name as the program gave it, which may be relative. */
    private final String given;
    private final String charset;
    private final long skipped;

    /** The size and the fingerprint are those that the driver saw when it checked the file. */
    private long size = -1;
    private long fingerprint;

    protected FileLines(Style style, String given, Charset charset) {
        this(style, given, charset == null ? null : charset.name(), 0);
    }

    /** The same file without its next lines. */
    protected FileLines(FileLines file, long skipped) {
        this(file.style, file.given, file.charset, file.skipped + skipped);
    }

    private FileLines(Style style, String given, String charset, long skipped) {
        this.style = style;
        this.given = given;
        this.path = given == null ? null : new File(given).getAbsolutePath();
        this.charset = charset;
        this.skipped = skipped;
    }

    @Override
    public final long measure() {
        check();
        return estimate();
    }

    @Override
    protected final long[] cut(int slices) throws IOException {
        check();
        long start = 0;
        if (skipped > 0) {
            try (LineReader header = new LineReader(this, new Slice(0, 0, 0, size) {}, skipped)) {
                start = header.drain();
            }
        }
        return evenly(slices, start, size);
    }

    @Override
    public final boolean isSentToWorkers() {
        return false;
    }

    @Override
    protected final boolean hasPositions() {
        return false;
    }

    @Override
    public final int offsetsPerElement() {
        return ROUND_BYTES_PER_LINE;
    }

    @Override
    protected final <P extends Part> P read(SourceSlice slice, Task<P> task, long mostElements, Iterator<?> partition)
            throws Throwable {
        try (LineReader reader = new LineReader(this, slice, mostElements)) {
            slice.readFrom(reader);
            P part = task.run(slice);
            if (part != null && part.exit != 0) {
                reader.checkReadAhead();
            }
            return part;
        }
    }

    /** About how many lines there are; 0 for anything but a regular file. Never throws. */
    protected final long estimate() {
        long bytes = path == null ? 0 : new File(path).length();
        if (bytes <= SMALL_BYTES) {
            return bytes / USUAL_LINE_BYTES;
        }
        if (!new File(path).isFile()) {
            return 0;
        }
        try (RandomAccessFile in = new RandomAccessFile(path, "r")) {
            long ends = 1;
            byte previous = 0;
            for (byte b : bytesAt(in, bytes / 2, PROBE_BYTES)) {
                ends += b == '\r' || b == '\n' && previous != '\r' ? 1 : 0;
                previous = b;
            }
            return bytes / PROBE_BYTES * ends;
        } catch (IOException e) {
            return 0;
        }
    }

    /** Checks once that the file can be read in slices, and notes its size and fingerprint. */
    private void check() {
        if (size >= 0) {
            return;
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new GuardFailed("the thread is interrupted, which closes some readers");
        }
        if (path == null || !new File(path).isFile()) {
            throw new GuardFailed("the source is not a regular file");
        }
        // With -Duser.dir, java.io still opens a relative name in the process's folder, and java.nio in the other.
        if (new File(given).length() != new File(path).length()
                || new File(given).lastModified() != new File(path).lastModified()) {
            throw new GuardFailed("user.dir is not the working directory, so " + given + " names two files");
        }
        if (charset == null || !splittable(charset())) {
            throw new GuardFailed("a file in " + charset + " cannot be split at byte offsets");
        }
        try (RandomAccessFile in = new RandomAccessFile(path, "r")) {
            fingerprint = fingerprint(in);
            long length = in.length();
            in.seek(length);
            if (in.read() >= 0) {
                throw new GuardFailed("the file is longer than its size says");
            }
            size = length;
        } catch (IOException e) {
            throw new GuardFailed("cannot read " + path);
        }
    }

    /** Whether a byte below 128 always stands for that ASCII character, and no other byte does. */
    private static boolean splittable(Charset charset) {
        if (charset.equals(StandardCharsets.UTF_8)) {
            return true;
        }
        if (!charset.canEncode() || charset.newEncoder().maxBytesPerChar() != 1) {
            return false;
        }
        for (int b = 0; b < 256; b++) {
            String text = new String(new byte[] {(byte) b}, charset);
            if (text.length() != 1 || (b < 128 ? text.charAt(0) != b : text.charAt(0) < 128)) {
                return false;
            }
        }
        return true;
    }

    Charset charset() {
        return Charset.forName(charset);
    }

    long size() {
        return size;
    }

    /** Opens the file for a slice, if it is the one that the driver saw. */
    RandomAccessFile open() throws IOException {
        if (!new File(path).isFile() || !new File(path).canRead()) {
            throw new GuardFailed("a worker cannot see " + path);
        }
        RandomAccessFile in = new RandomAccessFile(path, "r");
        boolean same = false;
        try {
            same = in.length() == size && fingerprint(in) == fingerprint;
        } finally {
            if (!same) {
                in.close();
            }
        }
        if (!same) {
            throw new GuardFailed("a worker sees a different " + path);
        }
        return in;
    }

    /**
     * Combines the first and last bytes with the time of the last change. That is in seconds, since file systems round
     * it.
     */
    private long fingerprint(RandomAccessFile in) throws IOException {
        long length = in.length();
        int probe = (int) Math.min(length, PROBE_BYTES);
        CRC32 sum = new CRC32();
        sum.update(bytesAt(in, 0, probe));
        sum.update(bytesAt(in, length - probe, probe));
        return new File(path).lastModified() / 1000 << 32 | sum.getValue();
    }

    static byte[] bytesAt(RandomAccessFile in, long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.seek(position);
        in.readFully(bytes);
        return bytes;
    }
}
