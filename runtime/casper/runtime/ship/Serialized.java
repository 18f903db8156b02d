package casper.runtime.ship;

import casper.runtime.bytecode.ProgramClasses;
import casper.runtime.jdk.ClassKind;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Names;
import casper.runtime.jdk.Trait;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Copies one object of the JDK through Java's own serial form, since its fields are closed to reflection. The objects
 * that it refers to are left to the {@link Encoder}, because they may be shared and need not be {@code Serializable}.
 */
final class Serialized {
    /** The classes whose serial form gives an exact copy, and whose objects never change. */
    static final Set<String> IMMUTABLE = Names.of(
            "java.time.", "Year YearMonth MonthDay Period ZoneOffset",
            "java.", "math.MathContext io.File util.Locale util.Currency util.regex.Pattern");

    private static final Set<String> MUTABLE = Names.of(
            "java.util.concurrent.atomic.", "AtomicInteger AtomicLong AtomicBoolean",
            "java.", "sql.Date sql.Time sql.Timestamp",
            "sun.util.calendar.", "ZoneInfo");

    /** The stream shows these serial forms in place of the objects themselves. */
    private static final String ENUM_SET_PROXY = "java.util.EnumSet$SerializationProxy";
    private static final Set<String> PROXIES = Names.of("", "java.time.Ser java.util.CollSer " + ENUM_SET_PROXY);

    /** Java 8 writes the flags that hold at the end of a pattern, and reads them as those of its start. */
    private static final Pattern LATE_FLAGS = Pattern.compile("(?s).\\(\\?[a-zA-Z-]+\\)");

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
        return IMMUTABLE.contains(name) || MUTABLE.contains(name)
                || JdkClasses.has(value.getClass(), Trait.SERIALIZED)
                        && (!isWrapper(value.getClass()) || Jdk.isIterable(value));
    }

    static boolean isWrapper(Class<?> type) {
        return JdkClasses.kind(type) == ClassKind.WRAPPER && JdkClasses.has(type, Trait.SERIALIZED);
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
                    // This proxy stands for another object, whose identity would be lost in the copy.
                    throw ProgramClasses.unshippable(root.getClass());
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
                // A pattern that has been read is compiled at its first use, and has its inline flags only from then
                // on.
                ((Pattern) value).matcher("");
            }
            return value;
        }
    }
}
