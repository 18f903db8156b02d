package casper.runtime;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.zip.CRC32;

/**
 * The lines of a regular file, as a source that workers read for themselves. The factories never throw and open
 * nothing: a null argument, a missing file or an unsuitable charset fails a guard in {@link Run#over}.
 */
public final class TextFile implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int PROBE_BYTES = 8192;
    private static final int SMALL_BYTES = 1 << 16;
    private static final int USUAL_LINE_BYTES = 40;

    /** Which reader's lines these are. */
    enum Style { STRICT, LENIENT, SCANNED }

    final Style style;
    private final String path;

    /** The name as the program gave it, which may be relative. */
    private final String given;

    private final String charset;
    private final long skipped;

    /** What the driver saw at its first look. */
    private long size = -1;

    private long fingerprint;

    private TextFile(Style style, String given, String charset, long skipped) {
        this.style = style;
        this.given = given;
        this.path = given == null ? null : new File(given).getAbsolutePath();
        this.charset = charset;
        this.skipped = skipped;
    }

    /** The lines of {@code Files.newBufferedReader}, which throws on malformed bytes. */
    public static TextFile strict(Path file, Charset charset) {
        return of(Style.STRICT, name(file), charset);
    }

    public static TextFile strict(File file, Charset charset) {
        return of(Style.STRICT, name(file), charset);
    }

    public static TextFile strict(String file, Charset charset) {
        return of(Style.STRICT, file, charset);
    }

    /** The lines of a {@code BufferedReader} on a {@code FileReader} or {@code InputStreamReader}, which replace them. */
    public static TextFile lenient(Path file, Charset charset) {
        return of(Style.LENIENT, name(file), charset);
    }

    public static TextFile lenient(File file, Charset charset) {
        return of(Style.LENIENT, name(file), charset);
    }

    public static TextFile lenient(String file, Charset charset) {
        return of(Style.LENIENT, file, charset);
    }

    /** The lines of {@code Scanner.nextLine}, which also end at NEL and Unicode's line and paragraph separators. */
    public static TextFile scanned(Path file, Charset charset) {
        return of(Style.SCANNED, name(file), charset);
    }

    public static TextFile scanned(File file, Charset charset) {
        return of(Style.SCANNED, name(file), charset);
    }

    public static TextFile scanned(String file, Charset charset) {
        return of(Style.SCANNED, file, charset);
    }

    private static TextFile of(Style style, String file, Charset charset) {
        return new TextFile(style, file, charset == null ? null : charset.name(), 0);
    }

    private static String name(Path file) {
        if (file == null || file.getFileSystem() != FileSystems.getDefault()) {
            return null;
        }
        // A path keeps the bytes of a name that does not decode, and its text would name another file.
        try {
            return file.getFileSystem().getPath(file.toString()).equals(file) ? file.toString() : null;
        } catch (InvalidPathException e) {
            return null;
        }
    }

    private static String name(File file) {
        return file != null && file.getClass() == File.class ? file.getPath() : null;
    }

    /** The same file without its next {@code lines} lines, which the program has read already. */
    public TextFile skip(long lines) {
        return new TextFile(style, given, charset, skipped + lines);
    }

    /** About how many lines there are; 0 for anything but a regular file. Never throws. */
    public long estimatedLines() {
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
            for (byte b : read(in, bytes / 2, PROBE_BYTES)) {
                ends += b == '\r' || b == '\n' && previous != '\r' ? 1 : 0;
                previous = b;
            }
            return bytes / PROBE_BYTES * ends;
        } catch (IOException e) {
            return 0;
        }
    }

    /** The guards on the file itself. */
    void check() {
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
        if (new File(given).length() != new File(path).length() || new File(given).lastModified() != new File(path).lastModified()) {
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

    Slicing cut(int slices) throws IOException {
        check();
        long start = 0;
        if (skipped > 0) {
            try (LineReader header = new LineReader(this, new Slice(0, 0, size, this), skipped)) {
                start = header.drain();
            }
        }
        return Slicing.even(slices, start, size, this);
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

    /** The time of the last change, in seconds since file systems round it, and the first and last bytes. */
    private long fingerprint(RandomAccessFile in) throws IOException {
        long length = in.length();
        int probe = (int) Math.min(length, PROBE_BYTES);
        CRC32 sum = new CRC32();
        sum.update(read(in, 0, probe));
        sum.update(read(in, length - probe, probe));
        return new File(path).lastModified() / 1000 << 32 | sum.getValue();
    }

    static byte[] read(RandomAccessFile in, long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.seek(position);
        in.readFully(bytes);
        return bytes;
    }
}
