package casper.runtime.text;

/** Reads the plainest numbers from ASCII bytes. All others, and all that is no number, are left to the JDK. */
public final class Digits {
    /**
     * What {@link #integer} gives for a text that it leaves to the JDK. No number of at most 18 digits has this value.
     */
    public static final long OTHER = Long.MIN_VALUE;

    /**
     * Up to here a {@code double} holds both the digits and the power of ten exactly, so one division rounds rightly.
     */
    private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13,
            1e14, 1e15};

    private Digits() {}

    /** Parses an optional minus and digits. Gives {@link #OTHER} for any other text. */
    public static long integer(byte[] bytes, int from, int to) {
        boolean negative = from < to && bytes[from] == '-';
        int first = negative ? from + 1 : from;
        if (first == to || to - first > 18) {
            return OTHER;
        }
        long value = 0;
        for (int i = first; i < to; i++) {
            int digit = bytes[i] - '0';
            if (digit < 0 || digit > 9) {
                return OTHER;
            }
            value = 10 * value + digit;
        }
        return negative ? -value : value;
    }

    /** Parses an optional minus and digits with at most one point. Gives NaN for any other text. */
    public static double decimal(byte[] bytes, int from, int to) {
        boolean negative = from < to && bytes[from] == '-';
        int first = negative ? from + 1 : from;
        int point = -1;
        long value = 0;
        for (int i = first; i < to; i++) {
            int digit = bytes[i] - '0';
            if (digit >= 0 && digit <= 9) {
                value = 10 * value + digit;
            } else if (bytes[i] == '.' && point < 0) {
                point = i;
            } else {
                return Double.NaN;
            }
        }
        int digits = to - first - (point < 0 ? 0 : 1);
        if (digits == 0 || digits >= POWERS.length) {
            return Double.NaN;
        }
        double size = point < 0 ? value : value / POWERS[to - point - 1];
        return negative ? -size : size;
    }
}
