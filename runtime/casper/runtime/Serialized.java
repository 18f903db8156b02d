package casper.runtime;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One JDK object in Java's own serial form, since its fields are closed to reflection. The objects that it refers to are
 * left out, for the {@link Encoder}: they may be shared, and need not be {@code Serializable}.
 */
public final class Serialized {
    /** The classes whose serial form gives an exact copy, and whose objects never change. */
    static final Set<String> IMMUTABLE = JdkCalls.names(
            "java.time.", "Year YearMonth MonthDay Period ZoneOffset",
            "java.", "math.MathContext io.File util.Locale util.Currency util.regex.Pattern");

    private static final Set<String> MUTABLE = JdkCalls.names(
            "java.util.", "Arrays$ArrayList RegularEnumSet JumboEnumSet EnumMap"
                    + " concurrent.atomic.AtomicInteger concurrent.atomic.AtomicLong concurrent.atomic.AtomicBoolean",
            "java.", "lang.StringBuilder sql.Date sql.Time sql.Timestamp",
            "sun.util.calendar.", "ZoneInfo");

    private static final Set<String> WRAPPERS = JdkCalls.names("java.util.Collections$Unmodifiable",
            "Collection List RandomAccessList Set SortedSet NavigableSet Map SortedMap NavigableMap");

    /** The stream shows these serial forms in place of the objects themselves. */
    private static final String ENUM_SET_PROXY = "java.util.EnumSet$SerializationProxy";
    private static final Set<String> PROXIES = JdkCalls.names("", "java.time.Ser java.util.CollSer " + ENUM_SET_PROXY);

    /** Java 8 writes the flags that hold at the end of a pattern, and reads them as those of its start. */
    private static final Pattern LATE_FLAGS = Pattern.compile("(?s).\\(\\?[a-zA-Z-]+\\)");

    /** A stream calls an object's own {@code writeReplace} before it lets the object be left out. */
    private static final ClassValue<Boolean> REPLACES_ITSELF = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Serializable.class.isAssignableFrom(type) && !Layout.isLambda(type) && CallGraph.supertypes(type).stream()
                    .anyMatch(above -> !CallGraph.inLibrary(above) && ClassFile.of(above).methods.containsKey("writeReplace()Ljava/lang/Object;"));
        }
    };

    private Serialized() {}

    private static final class Child implements Serializable {
        private static final long serialVersionUID = 1;

        private final int index;

        Child(int index) {
            this.index = index;
        }
    }

    static boolean admits(Object value) {
        String name = value.getClass().getName();
        if (value instanceof Pattern) {
            return !LATE_FLAGS.matcher(((Pattern) value).pattern()).find();
        }
        return IMMUTABLE.contains(name) || MUTABLE.contains(name) || isWrapper(value.getClass()) && Elements.known(value);
    }

    static boolean isWrapper(Class<?> type) {
        return WRAPPERS.contains(type.getName());
    }

    /** A stream initialises a {@code Class} that it writes, and calls {@code writeReplace}, before either can be left out. */
    private static boolean runsCodeWhenWritten(Object value) {
        return value instanceof Class || value instanceof ObjectStreamClass || value != null && REPLACES_ITSELF.get(value.getClass());
    }

    /** The last byte of the serial form tells, and writing that form hashes no key. */
    public static boolean inAccessOrder(LinkedHashMap<?, ?> map) throws IOException {
        if (map.entrySet().stream().anyMatch(entry -> runsCodeWhenWritten(entry.getKey()) || runsCodeWhenWritten(entry.getValue()))) {
            throw new GuardFailed("copying a LinkedHashMap would initialise a class in it, or call a writeReplace method");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                return object == map ? map : null;
            }
        }) {
            out.writeObject(map);
        }
        return bytes.toByteArray()[bytes.size() - 1] != 0;
    }

    /** @param input whether the copy is only read, so that it need not share a wrapped {@code EnumSet} */
    static byte[] write(Object root, List<Object> children, boolean input) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            private boolean first = true;

            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                String name = object.getClass().getName();
                if (first || input && name.equals(ENUM_SET_PROXY)) {
                    first = false;
                    return object;
                }
                if (PROXIES.contains(name)) {
                    // The object behind it would lose its identity.
                    throw Layout.unshippable(root.getClass());
                }
                children.add(object);
                return new Child(children.size() - 1);
            }
        }) {
            // Reading a date can change it.
            out.writeObject(root instanceof Date ? ((Date) root).clone() : root);
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes, final Object[] children, final ClassLoader loader)
            throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            {
                enableResolveObject(true);
            }

            @Override
            protected Object resolveObject(Object object) {
                return object instanceof Child ? children[((Child) object).index] : object;
            }

            @Override
            protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(description.getName(), false, loader);
                } catch (ClassNotFoundException e) {
                    // No loader has the primitive types.
                    return super.resolveClass(description);
                }
            }
        }) {
            Object value = in.readObject();
            if (value instanceof Pattern) {
                // It is compiled at its first use, and only then has its inline flags.
                ((Pattern) value).matcher("");
            }
            return value;
        }
    }
}
