package casper.runtime.text;

import casper.runtime.GuardFailed;
import casper.runtime.Slice;
import casper.runtime.schedule.Cursor;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;

/** Reads the lines that start within one slice of a file. It finds their ends in the bytes, before decoding. */
public final class LineReader implements Cursor, Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    /** More than the JDK's readers decode beyond the line that they return, with buffers of the default size. */
    private static final int READ_AHEAD_BYTES = 1 << 16;

    /**
     * A scanner's buffer grows to twice the longest line so far, and a character takes up to three bytes. So for each
     * byte that it has passed, it may have decoded this many more.
     */
    private static final int SCANNER_GROWTH = 6;

    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final char REPLACEMENT = 0xfffd;

    private final FileLines file;
    private final Slice slice;
    private final RandomAccessFile in;
    private final Charset charset;
    private long linesLeft;

    /** The last eight bytes are spare, so that a whole word can be read at any byte of a line. */
    private byte[] bytes = new byte[BUFFER_BYTES + Long.BYTES];

    private ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);

    /** The file offset of {@code bytes[0]}. */
    private long base;

    private int position;
    private int limit;

    /** The line that {@link #advance} found is {@code bytes[start..end)}; its line end runs up to {@code position}. */
    private int start;
    private int end;
    private boolean ascii;

    /** Whether the current line is these bytes, all well-formed, so that its parts can be decoded one by one. */
    private boolean verbatim;

    /** The current line; null until an ASCII one is asked for. */
    private String line;

    /** The rest of a line after a Unicode line separator. Only {@code Scanner} ends a line at one. */
    private String rest;

    private int restStart;

    LineReader(FileLines file, Slice slice, long maxLines) throws IOException {
        this.file = file;
        this.slice = slice;
        charset = file.charset();
        linesLeft = slice.from < slice.to ? maxLines : 0;
        in = file.open();
        base = Math.max(slice.from - 1, 0);
        try {
            // The line that holds the byte before this slice belongs to an earlier one.
            if (slice.from > 0 && linesLeft > 0) {
                advance(true);
            }
        } catch (IOException | Error e) {
            in.close();
            throw e;
        }
    }

    @Override
    public boolean next() throws IOException {
        if (linesLeft-- <= 0 || slice.cancelled()) {
            return false;
        }
        if (rest != null) {
            line = nextScanned();
            return true;
        }
        if (base + position >= slice.to || !advance(false)) {
            return false;
        }
        line = ascii ? null : decode();
        if (!ascii && file.style == FileLines.Style.SCANNED) {
            rest = line;
            restStart = 0;
            line = nextScanned();
        }
        return true;
    }

    @Override
    public String element() {
        if (line == null) {
            line = text(start, end);
        }
        return line;
    }

    /** The buffer that has the current line, from {@link #start} to {@link #end}. It goes on for at least one word. */
    public ByteBuffer words() {
        return words;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    public boolean isAscii() {
        return ascii;
    }

    /** Whether the parts of the current line may be found in its bytes, and decoded one by one. */
    public boolean isInBytes() {
        return ascii || verbatim;
    }

    /** As {@code substring}, which gives the line itself for the whole of it, and may share one empty string. */
    public String part(int from, int to) {
        return to - from == end - start ? element() : from == to ? " ".substring(1) : text(from, to);
    }

    @SuppressWarnings("deprecation") // this constructor is exact for ASCII, and only copies
    private String text(int from, int to) {
        return ascii ? new String(bytes, 0, from, to - from) : new String(bytes, from, to - from, charset);
    }

    private String nextScanned() {
        String text = rest;
        int from = restStart;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 0x85 || c == 0x2028 || c == 0x2029) {
                verbatim = false;
                restStart = i + 1;
                if (restStart == text.length() && end == position) {
                    rest = null;
                }
                return text.substring(from, i);
            }
        }
        rest = null;
        return text.substring(from);
    }

    /**
     * Finds the next line's bytes. False after cancellation. A line that is skipped may be far longer than the slice,
     * so it is not kept, nor read beyond the slice's end.
     */
    private boolean advance(boolean skips) throws IOException {
        long seen = 0;
        int i = position;
        while (true) {
            // Skips eight bytes at a time, up to the first that may be a control character.
            for (int stop = limit - 8; i <= stop; i += 8) {
                long word = words.getLong(i);
                long controls = (word - ONES * ('\r' + 1)) & ~word & HIGH_BITS;
                if (controls != 0) {
                    seen |= word & (controls - 1 & ~controls);
                    i += Long.numberOfTrailingZeros(controls) >>> 3;
                    break;
                }
                seen |= word;
            }
            // A carriage return needs the byte after it.
            if (i + 1 >= limit && base + limit < file.size()) {
                if (slice.cancelled() || skips && base + i >= slice.to) {
                    linesLeft = 0;
                    return false;
                }
                position = skips ? i : position;
                i -= position;
                fill();
                continue;
            }
            byte b = i < limit ? bytes[i] : (byte) '\n';
            if (b == '\n' || b == '\r') {
                start = position;
                end = i;
                position = Math.min(limit, b == '\r' && i + 1 < limit && bytes[i + 1] == '\n' ? i + 2 : i + 1);
                ascii = (seen & HIGH_BITS) == 0;
                return true;
            }
            seen |= b;
            i++;
        }
    }

    /** Moves the unread bytes to the front, and reads more. */
    private void fill() throws IOException {
        int kept = limit - position;
        if (kept == bytes.length - Long.BYTES) {
            if (kept > Integer.MAX_VALUE / 2) {
                throw new GuardFailed("a line is longer than 1 GiB");
            }
            bytes = Arrays.copyOf(bytes, 2 * kept + Long.BYTES);
            words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        System.arraycopy(bytes, position, bytes, 0, kept);
        base += position;
        position = 0;
        in.seek(base + kept);
        int read = in.read(bytes, kept, (int) Math.min(bytes.length - Long.BYTES - kept, file.size() - base - kept));
        if (read <= 0) {
            throw new GuardFailed("the file is shorter than its size says");
        }
        limit = kept + read;
    }

    private String decode() throws IOException {
        String text = text(start, end);
        verbatim = text.indexOf(REPLACEMENT) < 0;
        if (verbatim) {
            return text;
        }
        // A decoder counts the bytes of a broken sequence by what follows it, so it must see the line end too.
        CharBuffer chars = decode(ByteBuffer.wrap(bytes, start, position - start), true);
        return new String(chars.array(), 0, chars.position() - (position - end));
    }

    private CharBuffer decode(ByteBuffer input, boolean endOfInput) {
        CharsetDecoder decoder = charset.newDecoder();
        if (file.style == FileLines.Style.LENIENT) {
            decoder.onMalformedInput(CodingErrorAction.REPLACE).onUnmappableCharacter(CodingErrorAction.REPLACE);
        }
        CharBuffer chars = CharBuffer.allocate(input.remaining() + 1);
        if (decoder.decode(input, chars, endOfInput).isError()) {
            throw new GuardFailed("the file has bytes that are not " + charset);
        }
        return chars;
    }

    /**
     * Called after an early exit. The original reader decodes ahead of the loop, and would fail on malformed bytes
     * there.
     */
    void checkReadAhead() throws IOException {
        if (file.style == FileLines.Style.LENIENT) {
            return;
        }
        long from = base + position;
        long reach = READ_AHEAD_BYTES + (file.style == FileLines.Style.SCANNED ? SCANNER_GROWTH * from : 0);
        long to = Math.min(file.size(), from + reach);
        for (boolean last = false; !last; ) {
            ByteBuffer ahead = ByteBuffer.wrap(FileLines.bytesAt(in, from, (int) Math.min(to - from, BUFFER_BYTES)));
            last = from + ahead.limit() == to;
            decode(ahead, last && to == file.size());
            from += ahead.position();
        }
    }

    /** Reads the remaining lines, and gives the offset after them. */
    long drain() throws IOException {
        boolean more;
        do {
            more = next();
        } while (more);
        if (rest != null) {
            throw new GuardFailed("the header ends at a Unicode line separator");
        }
        return base + position;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
