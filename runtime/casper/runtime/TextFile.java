package casper.runtime;

import casper.runtime.text.FileLines;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * The lines of a regular file, as a source that workers read for themselves. The factories never throw and open
 * nothing: a null argument, a missing file or an unsuitable charset fails a guard in {@link Run#over}.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class TextFile extends FileLines {
    private static final long serialVersionUID = 1;

    private TextFile(Style style, String name, Charset charset) {
        super(style, name, charset);
    }

    private TextFile(TextFile file, long skipped) {
        super(file, skipped);
    }

    /** The lines of {@code Files.newBufferedReader}, which throws on malformed bytes. */
    public static TextFile strict(Path file, Charset charset) {
        return new TextFile(Style.STRICT, name(file), charset);
    }

    public static TextFile strict(File file, Charset charset) {
        return new TextFile(Style.STRICT, name(file), charset);
    }

    public static TextFile strict(String file, Charset charset) {
        return new TextFile(Style.STRICT, file, charset);
    }

    /**
     * The lines of a {@code BufferedReader} on a {@code FileReader} or {@code InputStreamReader}, which replaces
     * malformed bytes.
     */
    public static TextFile lenient(Path file, Charset charset) {
        return new TextFile(Style.LENIENT, name(file), charset);
    }

    public static TextFile lenient(File file, Charset charset) {
        return new TextFile(Style.LENIENT, name(file), charset);
    }

    public static TextFile lenient(String file, Charset charset) {
        return new TextFile(Style.LENIENT, file, charset);
    }

    /** The lines of {@code Scanner.nextLine}, which also end at NEL and Unicode's line and paragraph separators. */
    public static TextFile scanned(Path file, Charset charset) {
        return new TextFile(Style.SCANNED, name(file), charset);
    }

    public static TextFile scanned(File file, Charset charset) {
        return new TextFile(Style.SCANNED, name(file), charset);
    }

    public static TextFile scanned(String file, Charset charset) {
        return new TextFile(Style.SCANNED, file, charset);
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
        return new TextFile(this, lines);
    }

    /** About how many lines there are; 0 for anything but a regular file. Never throws. */
    public long estimatedLines() {
        return estimate();
    }
}
