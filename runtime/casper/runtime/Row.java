package casper.runtime;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Stands for the array that {@code String.split} gives, for one text after another. It looks for no more fields than are
 * read, and parses and compares them in their bytes. Each method acts as the array or the JDK would, exceptions included.
 */
public final class Row {
    private static final int CHUNK = Long.SIZE;

    private final Separator separator;
    private final int limit;

    /** The line that was split, or null if it was {@link #text}. */
    private LineReader line;

    private String text;
    private ByteBuffer copy = ByteBuffer.allocate(0);

    /** The text is in these bytes, up to {@link #end}, unless the JDK has split it into {@link #whole}. */
    private ByteBuffer words;

    private byte[] bytes;
    private int end;
    private boolean ascii;
    private String[] whole;

    /** Separators have been looked for up to here, which is past {@link #end} once the last field is found. */
    private int scanned;

    /** The fields so far. {@code starts} also has the next one's. */
    private int found;

    private int[] starts = new int[2 * CHUNK];
    private int[] ends = new int[2 * CHUNK];

    /** So many fields are surely in the array. Empty ones at its end may be dropped. */
    private int known;

    /** The fields that have become strings, in the first {@link #made} places. Reading one again gives the same object. */
    private String[] strings = new String[2 * CHUNK];

    private int made;

    /**
     * @param separator an ASCII character
     * @param limit 0, or negative to keep empty fields at the end
     */
    public Row(char separator, int limit) {
        this.separator = new Separator(separator);
        this.limit = limit;
    }

    /** @param regex one class of characters, with or without {@code +} */
    public Row(String regex, int limit) {
        separator = new Separator(regex);
        this.limit = limit;
    }

    /** Splits the slice's current line. The row is valid until the slice advances. */
    public Row split(Slice slice) {
        LineReader reader = slice.lines;
        if (!reader.ascii && !(reader.verbatim && separator.isOneCharacter())) {
            return splitWhole(reader.line());
        }
        line = reader;
        return begin(reader.words, reader.start, reader.end, reader.ascii);
    }

    public Row split(String source) {
        int length = source.length();
        if (length > Integer.MAX_VALUE / 4) {
            return splitWhole(source);
        }
        if (copy.capacity() < length + Long.BYTES) {
            copy = ByteBuffer.allocate(2 * length + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        }
        byte[] into = copy.array();
        int seen = 0;
        for (int i = 0; i < length; i++) {
            char c = source.charAt(i);
            seen |= c;
            // A character beyond ASCII keeps its place, and is no separator or digit.
            into[i] = (byte) Math.min(c, 128);
        }
        if (seen > 127 && !separator.isOneCharacter()) {
            return splitWhole(source);
        }
        line = null;
        text = source;
        return begin(copy, 0, length, seen <= 127);
    }

    private Row begin(ByteBuffer buffer, int from, int to, boolean isAscii) {
        if (words != buffer) {
            words = buffer;
            bytes = buffer.array();
        }
        whole = null;
        ascii = isAscii;
        starts[0] = from;
        scanned = from;
        end = to;
        found = 0;
        known = 0;
        made = 0;
        return this;
    }

    private Row splitWhole(String source) {
        whole = separator.split(source, limit);
        ascii = false;
        known = whole.length;
        return this;
    }

    public int length() {
        while (whole == null && scanned <= end) {
            scan();
        }
        return known;
    }

    /** Throws unless there is such a field. */
    public void require(int field) {
        if (field >= known || field < 0) {
            reach(field);
        }
    }

    private void reach(int field) {
        while (field >= known && whole == null && scanned <= end) {
            scan();
        }
        if (field >= known || field < 0) {
            // A real array throws, so that the message is the JVM's own.
            throw new AssertionError((new String[length()])[field]);
        }
    }

    private void scan() {
        if (found + CHUNK + 2 > starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            ends = Arrays.copyOf(ends, starts.length);
            strings = Arrays.copyOf(strings, starts.length);
        }
        int from = scanned;
        int count = Math.min(CHUNK, end - from);
        int n = found;
        for (long bits = count == 0 ? 0 : separator.find(words, from, count); bits != 0; bits &= bits - 1) {
            int at = from + Long.numberOfTrailingZeros(bits);
            if (!separator.runs || at != starts[n] || n == 0) {
                ends[n++] = at;
            }
            starts[n] = at + 1;
        }
        scanned = from + count;
        if (scanned == end) {
            ends[n++] = end;
            scanned++;
        }
        int sure = n;
        // A text without a separator is its own only field, even if it is empty.
        if (limit == 0 && (n > 1 || scanned <= end)) {
            while (sure > found && starts[sure - 1] == ends[sure - 1]) {
                sure--;
            }
        }
        known = sure > found ? sure : known;
        found = n;
    }

    public String get(int field) {
        require(field);
        if (whole != null) {
            return whole[field];
        }
        while (made <= field) {
            strings[made++] = null;
        }
        if (strings[field] == null) {
            strings[field] = line == null ? text.substring(starts[field], ends[field]) : line.part(starts[field], ends[field]);
        }
        return strings[field];
    }

    /** The array itself, for code that needs one. */
    public String[] toArray() {
        String[] fields = new String[length()];
        for (int field = 0; field < fields.length; field++) {
            fields[field] = get(field);
        }
        return fields;
    }

    public int parseInt(int field) {
        long value = integer(field);
        return value == (int) value ? (int) value : Integer.parseInt(get(field));
    }

    public long parseLong(int field) {
        long value = integer(field);
        return value != Digits.OTHER ? value : Long.parseLong(get(field));
    }

    private long integer(int field) {
        require(field);
        return whole == null ? Digits.integer(bytes, starts[field], ends[field]) : Digits.OTHER;
    }

    public double parseDouble(int field) {
        require(field);
        double value = whole == null ? Digits.decimal(bytes, starts[field], ends[field]) : Double.NaN;
        return value == value ? value : Double.parseDouble(get(field));
    }

    /** The field's {@code equals}. */
    public boolean is(int field, Object other) {
        require(field);
        if (!ascii) {
            return get(field).equals(other);
        }
        return other instanceof String && ((String) other).length() == ends[field] - starts[field]
                && compare(field, (String) other) == 0;
    }

    /** The field's {@code compareTo}. */
    public int compare(int field, String other) {
        require(field);
        if (!ascii) {
            return get(field).compareTo(other);
        }
        int from = starts[field];
        int length = ends[field] - from;
        for (int i = 0, common = Math.min(length, other.length()); i < common; i++) {
            int difference = bytes[from + i] - other.charAt(i);
            if (difference != 0) {
                return difference;
            }
        }
        return length - other.length();
    }

    /** The field's {@code hashCode}. */
    public int hash(int field) {
        require(field);
        if (!ascii) {
            return get(field).hashCode();
        }
        int hash = 0;
        for (int i = starts[field], to = ends[field]; i < to; i++) {
            hash = 31 * hash + bytes[i];
        }
        return hash;
    }
}
