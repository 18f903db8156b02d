package casper.runtime.ship;

import casper.runtime.GuardFailed;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Primitives, strings and primitive arrays as bytes, bit for bit. One instance either writes or reads. */
final class Wire {
    /** What a value is; the first byte of each. */
    enum Tag {
        NULL, SEEN, INPUT, SHARED_BOX, BOX, STRING, INTERNED, CLASS, ENUM, PRIMITIVES, ARRAY, OBJECT, LAMBDA,
        COLLECTION, HOLDER, CONSTANT, CHARSET, DECIMAL, BIG_INTEGER, DATE, BITS, SERIALIZED, WORKERS_OWN, DISTRIBUTED
    }

    /** A primitive's kind is its place here. */
    static final Class<?>[] PRIMITIVES = {
        int.class, long.class, double.class, boolean.class, char.class, byte.class, short.class, float.class
    };

    static final Class<?>[] BOXES = {
        Integer.class, Long.class, Double.class, Boolean.class, Character.class, Byte.class, Short.class, Float.class
    };

    private static final int[] WIDTHS = {4, 8, 8, 1, 2, 1, 2, 4};
    private static final Tag[] TAGS = Tag.values();
    private static final int ARRAY_HEAD_BYTES = 11;
    private static final int MAX_BYTES = Integer.MAX_VALUE - 1024;

    private ByteBuffer buffer;

    Wire() {
        this(new byte[256]);
    }

    Wire(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The place of {@code type} in {@code types}, or -1. */
    static int kind(Class<?>[] types, Class<?> type) {
        for (int kind = 0; kind < types.length; kind++) {
            if (types[kind] == type) {
                return kind;
            }
        }
        return -1;
    }

    byte[] bytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    /** These bytes and then the other's, copied once. */
    byte[] followedBy(Wire other) {
        byte[] both = Arrays.copyOf(buffer.array(), Math.addExact(buffer.position(), other.buffer.position()));
        System.arraycopy(other.buffer.array(), 0, both, buffer.position(), other.buffer.position());
        return both;
    }

    /** Reads from this index on. */
    static Wire from(byte[] bytes, int index) {
        Wire in = new Wire(bytes);
        in.skip(index);
        return in;
    }

    private ByteBuffer room(long bytes) {
        if (buffer.remaining() < bytes) {
            int position = buffer.position();
            if (position + bytes > MAX_BYTES) {
                throw new GuardFailed("a value of more than 2 GiB cannot be shipped");
            }
            int capacity = (int) Math.min(MAX_BYTES, 2L * position + bytes);
            buffer = ByteBuffer.wrap(Arrays.copyOf(buffer.array(), capacity)).order(ByteOrder.LITTLE_ENDIAN);
            skip(position);
        }
        return buffer;
    }

    /** Going through Buffer keeps classes that a newer javac built working on Java 8. */
    private void skip(int bytes) {
        Buffer base = buffer;
        base.position(base.position() + bytes);
    }

    Wire tag(Tag tag) {
        return number(tag.ordinal());
    }

    Tag tag() {
        return TAGS[count()];
    }

    /** Small numbers of either sign take few bytes. */
    Wire number(long value) {
        room(10);
        long bits = value << 1 ^ value >> 63;
        for (; (bits & ~0x7f) != 0; bits >>>= 7) {
            buffer.put((byte) (bits | 0x80));
        }
        buffer.put((byte) bits);
        return this;
    }

    long number() {
        long bits = 0;
        byte b = -1;
        for (int shift = 0; b < 0; shift += 7) {
            b = buffer.get();
            bits |= (b & 0x7fL) << shift;
        }
        return bits >>> 1 ^ -(bits & 1);
    }

    int count() {
        return (int) number();
    }

    Wire flag(boolean value) {
        return number(value ? 1 : 0);
    }

    boolean flag() {
        return number() != 0;
    }

    /** Code units, not UTF-8, so that lone surrogates survive. */
    Wire text(String text) {
        int length = text.length();
        int all = 0;
        for (int i = 0; i < length; i++) {
            all |= text.charAt(i);
        }
        flag(all > 0xff);
        if (all > 0xff) {
            return array(text.toCharArray());
        }
        number(length).room(length);
        for (int i = 0; i < length; i++) {
            buffer.put((byte) text.charAt(i));
        }
        return this;
    }

    @SuppressWarnings("deprecation") // this constructor is exact for Latin-1
    String text() {
        if (flag()) {
            return new String((char[]) array());
        }
        int length = count();
        skip(length);
        return new String(buffer.array(), 0, buffer.position() - length, length);
    }

    Wire primitive(Object box) {
        if (box instanceof Double) {
            room(8).putLong(Double.doubleToRawLongBits((Double) box));
        } else if (box instanceof Float) {
            room(4).putInt(Float.floatToRawIntBits((Float) box));
        } else if (box instanceof Boolean) {
            flag((Boolean) box);
        } else {
            number(box instanceof Character ? (Character) box : ((Number) box).longValue());
        }
        return this;
    }

    Object readPrimitive(int kind) {
        Class<?> type = PRIMITIVES[kind];
        if (type == double.class) {
            return buffer.getDouble();
        }
        return type == float.class ? (Object) buffer.getFloat() : box(type, number());
    }

    /** What {@code valueOf} gives for an integral or boolean value. */
    static Object box(Class<?> type, long value) {
        if (type == int.class) {
            return (int) value;
        } else if (type == long.class) {
            return value;
        } else if (type == boolean.class) {
            return value != 0;
        } else if (type == char.class) {
            return (char) value;
        }
        return type == byte.class ? (Object) (byte) value : (Object) (short) value;
    }

    /** Part of an array of primitives, as {@link #array()} reads it. A few bytes at the end may be unused. */
    static byte[] of(Object array, int from, int to) {
        Wire out = new Wire(new byte[0]);
        out.room(ARRAY_HEAD_BYTES + (long) (to - from) * WIDTHS[kind(PRIMITIVES, array.getClass().getComponentType())]);
        return out.array(array, from, to - from).buffer.array();
    }

    Wire array(Object array) {
        return array(array, 0, Array.getLength(array));
    }

    private Wire array(Object array, int from, int length) {
        int kind = kind(PRIMITIVES, array.getClass().getComponentType());
        number(kind).number(length).room((long) length * WIDTHS[kind]);
        if (array instanceof int[]) {
            buffer.asIntBuffer().put((int[]) array, from, length);
        } else if (array instanceof long[]) {
            buffer.asLongBuffer().put((long[]) array, from, length);
        } else if (array instanceof double[]) {
            buffer.asDoubleBuffer().put((double[]) array, from, length);
        } else if (array instanceof char[]) {
            buffer.asCharBuffer().put((char[]) array, from, length);
        } else if (array instanceof short[]) {
            buffer.asShortBuffer().put((short[]) array, from, length);
        } else if (array instanceof float[]) {
            buffer.asFloatBuffer().put((float[]) array, from, length);
        } else if (array instanceof byte[]) {
            buffer.slice().put((byte[]) array, from, length);
        } else {
            for (int i = 0; i < length; i++) {
                buffer.put(buffer.position() + i, (byte) (((boolean[]) array)[from + i] ? 1 : 0));
            }
        }
        skip(length * WIDTHS[kind]);
        return this;
    }

    Object array() {
        int kind = count();
        int length = count();
        Object array = Array.newInstance(PRIMITIVES[kind], length);
        if (array instanceof int[]) {
            buffer.asIntBuffer().get((int[]) array);
        } else if (array instanceof long[]) {
            buffer.asLongBuffer().get((long[]) array);
        } else if (array instanceof double[]) {
            buffer.asDoubleBuffer().get((double[]) array);
        } else if (array instanceof char[]) {
            buffer.asCharBuffer().get((char[]) array);
        } else if (array instanceof short[]) {
            buffer.asShortBuffer().get((short[]) array);
        } else if (array instanceof float[]) {
            buffer.asFloatBuffer().get((float[]) array);
        } else if (array instanceof byte[]) {
            buffer.slice().get((byte[]) array);
        } else {
            for (int i = 0; i < length; i++) {
                ((boolean[]) array)[i] = buffer.get(buffer.position() + i) != 0;
            }
        }
        skip(length * WIDTHS[kind]);
        return array;
    }
}
