package casper.runtime.state;

/**
 * Any primitive in a {@code long}: an integer widened, a truth as 0 or 1, a floating-point number as a double's bits.
 */
final class Bits {
    private Bits() {}

    static long of(Object box) {
        if (box instanceof Boolean) {
            return (Boolean) box ? 1 : 0;
        } else if (box instanceof Character) {
            return (Character) box;
        } else if (box instanceof Double || box instanceof Float) {
            return Double.doubleToRawLongBits(((Number) box).doubleValue());
        }
        return ((Number) box).longValue();
    }

    static Object box(long bits, Class<?> type) {
        if (type == int.class) {
            return (int) bits;
        } else if (type == long.class) {
            return bits;
        } else if (type == double.class) {
            return Double.longBitsToDouble(bits);
        } else if (type == float.class) {
            return (float) Double.longBitsToDouble(bits);
        } else if (type == boolean.class) {
            return bits != 0;
        } else if (type == char.class) {
            return (char) bits;
        } else if (type == short.class) {
            return (short) bits;
        }
        return (byte) bits;
    }
}
