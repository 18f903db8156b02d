package casper.runtime.ship;

import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Names;
import casper.runtime.jdk.Trait;
import casper.runtime.source.Distributed;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A shallow copy of each object of an input that can change. It tells a later job whether the input is unchanged, at
 * far less cost than encoding it again.
 */
final class Snapshot {
    private enum Kind { FROZEN, ARRAY, FIELDS, CONTAINER, UNKNOWN }

    private static final Set<String> VALUES = Names.of(
            "java.", "lang.String lang.Class lang.Object math.BigDecimal math.BigInteger util.Optional util.UUID",
            "java.time.", "Instant Duration LocalTime LocalDate LocalDateTime OffsetTime OffsetDateTime ZonedDateTime"
                    + " ZoneRegion");

    private static final ClassValue<Kind> KINDS = new ClassValue<Kind>() {
        @Override
        protected Kind computeValue(Class<?> type) {
            if (type.isArray()) {
                return Kind.ARRAY;
            } else if (Distributed.class.isAssignableFrom(type)) {
                return Kind.UNKNOWN;
            } else if (Classes.isLambda(type)) {
                return Kind.FROZEN;
            } else if (!Classes.inJdk(type)) {
                // Even a final field may change, since its object's constructor may still be running.
                return Kind.FIELDS;
            } else if (VALUES.contains(type.getName()) || Wire.kind(Wire.BOXES, type) >= 0
                    || Enum.class.isAssignableFrom(type)
                    || Serialized.IMMUTABLE.contains(type.getName()) || JdkClasses.has(type, Trait.SENT_WITH_BACKING)) {
                return Kind.FROZEN;
            }
            boolean isContainer = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
            return isContainer && !Serialized.isWrapper(type) ? Kind.CONTAINER : Kind.UNKNOWN;
        }
    };

    private final List<Object> watched = new ArrayList<>();
    private final List<Object> copies = new ArrayList<>();

    private Snapshot() {}

    /** Null if a change to one of the objects could go unseen. */
    static Snapshot of(List<Object> objects) throws IllegalAccessException {
        Snapshot snapshot = new Snapshot();
        for (Object object : objects) {
            Kind kind = KINDS.get(object.getClass());
            if (kind == Kind.UNKNOWN || kind == Kind.CONTAINER && !Jdk.isIterable(object)) {
                return null;
            }
            if (kind != Kind.FROZEN) {
                snapshot.watched.add(object);
                snapshot.copies.add(kind == Kind.ARRAY ? copy(object) : contents(object));
            }
        }
        return snapshot;
    }

    boolean unchanged() throws IllegalAccessException {
        for (int i = 0; i < watched.size(); i++) {
            if (!same(watched.get(i), copies.get(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean same(Object object, Object copy) throws IllegalAccessException {
        if (!(copy instanceof Object[])) {
            return sameElements(object, copy);
        }
        Object[] before = (Object[]) copy;
        Object[] now = object instanceof Object[] ? (Object[]) object : contents(object);
        int[] kinds = KINDS.get(object.getClass()) == Kind.FIELDS ? ObjectFields.of(object.getClass()).kinds : null;
        if (now.length != before.length) {
            return false;
        }
        for (int i = 0; i < now.length; i++) {
            if (now[i] != before[i] && !(kinds != null && kinds[i] >= 0 && samePrimitive(now[i], before[i]))) {
                return false;
            }
        }
        return true;
    }

    /** The JDK's own comparisons take all NaNs for equal, but their bits can be read. */
    private static boolean samePrimitive(Object now, Object before) {
        if (now instanceof Double) {
            return Double.doubleToRawLongBits((Double) now) == Double.doubleToRawLongBits((Double) before);
        }
        return now instanceof Float ? Float.floatToRawIntBits((Float) now) == Float.floatToRawIntBits((Float) before)
                : now.equals(before);
    }

    private static boolean sameElements(Object array, Object copy) {
        if (array instanceof double[]) {
            return sameBits((double[]) array, (double[]) copy);
        }
        return array instanceof float[] ? sameBits((float[]) array, (float[]) copy) : Objects.deepEquals(array, copy);
    }

    private static boolean sameBits(double[] now, double[] before) {
        int i = 0;
        while (i < now.length && Double.doubleToRawLongBits(now[i]) == Double.doubleToRawLongBits(before[i])) {
            i++;
        }
        return i == now.length;
    }

    private static boolean sameBits(float[] now, float[] before) {
        int i = 0;
        while (i < now.length && Float.floatToRawIntBits(now[i]) == Float.floatToRawIntBits(before[i])) {
            i++;
        }
        return i == now.length;
    }

    private static Object copy(Object array) {
        // The commonest small arrays, for which reflection would cost more than the copy.
        if (array instanceof double[]) {
            return ((double[]) array).clone();
        } else if (array instanceof int[]) {
            return ((int[]) array).clone();
        }
        int length = Array.getLength(array);
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        System.arraycopy(array, 0, copy, 0, length);
        return copy;
    }

    private static Object[] contents(Object object) throws IllegalAccessException {
        if (KINDS.get(object.getClass()) == Kind.FIELDS) {
            Field[] fields = ObjectFields.of(object.getClass()).fields;
            Object[] values = new Object[fields.length];
            for (int i = 0; i < fields.length; i++) {
                values[i] = fields[i].get(object);
            }
            return values;
        }
        return CollectionKind.items(object);
    }
}
