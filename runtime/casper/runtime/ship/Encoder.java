package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.bytecode.Manifest;
import casper.runtime.bytecode.ProgramClasses;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Trait;
import casper.runtime.jdk.ViewOverlap;
import casper.runtime.ship.Wire.Tag;
import casper.runtime.source.Distributed;
import casper.runtime.state.StandIn;
import java.io.IOException;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Writes an object graph with its sharing and cycles, for a {@link Decoder}. The program's classes need not be
 * {@code Serializable}. The JDK's are admitted one by one. What cannot be written exactly fails a guard, or is noted in
 * the {@link Manifest}.
 */
final class Encoder {
    /** The inputs that the other side has already. */
    interface Known {
        /** Writes the numbers of the object's input and of the object, after the tag; or returns false. */
        boolean refer(Object object, Wire out);
    }

    enum Purpose {
        /** A slice's result, which the program may change. */
        PART,
        /** What a task only reads. */
        INPUT,
        /** An input of a task that asks for classes, so that no collection or entry may arrive as another class. */
        EXACT_INPUT
    }

    private static final List<Class<?>> OWN_TAGS =
            Arrays.asList(Object.class, Class.class, BigDecimal.class, BigInteger.class, LocalDate.class, BitSet.class);

    /** Java's serialisation takes several microseconds for each object, on both sides. */
    private static final int MOST_SERIALIZED = 200_000;

    final Wire out = new Wire();

    /** Each object written, by its number. */
    final List<Object> objects = new ArrayList<>();

    final Map<Object, Integer> numbers;
    final Manifest manifest = new Manifest(CollectionKind::callsProgram);

    /** The one distributed list whose partitions the workers can read, or null. */
    Distributed<?> distributed;

    /** For some objects, by identity, what to write in their place. The stand-in gets the object's number. */
    Map<Object, Object> standIns = Collections.emptyMap();

    private final Known known;

    private final Map<Class<?>, Integer> classes = new HashMap<>();
    private final Purpose purpose;
    private final boolean input;

    /** Each {@code subList} arrives as a list of its own. */
    private final ViewOverlap overlap = new ViewOverlap(1 << 20, 16);

    private int serialized;

    /** @param expected about how many objects there will be */
    Encoder(Known known, Purpose purpose, int expected) {
        numbers = new IdentityHashMap<>(expected);
        this.known = known;
        this.purpose = purpose;
        input = purpose != Purpose.PART;
    }

    /** Writes the value of a field that the worker may have set too, by repeating a class initialiser. */
    void writeInitialised(Field field, Object value) throws IOException, ReflectiveOperationException {
        boolean isOwn = Modifier.isFinal(field.getModifiers()) && JdkConstants.numberOf(value) == null;
        String description = isOwn ? describeConstant(value) : null;
        if (description == null) {
            writeField(field, value);
        } else {
            manifest.workersOwn.add(field);
            out.tag(Tag.WORKERS_OWN).text(description);
        }
    }

    /**
     * Describes a constant that cannot be shipped, so that two with equal descriptions act alike. Null for any other
     * value.
     */
    static String describeConstant(Object value) {
        if (value instanceof DateTimeFormatter) {
            DateTimeFormatter f = (DateTimeFormatter) value;
            return Arrays.asList(f, f.getLocale(), f.getZone(), f.getChronology(), f.getResolverStyle(),
                    f.getDecimalStyle(), f.getResolverFields()).toString();
        }
        boolean stateless = value != null && Classes.isLambda(value.getClass())
                && ObjectFields.instanceFields(value.getClass()).isEmpty();
        return stateless ? "a lambda" : null;
    }

    void write(Object value) throws IOException, ReflectiveOperationException {
        if (input && value != null && !(value instanceof String) && Wire.kind(Wire.BOXES, value.getClass()) < 0) {
            manifest.exposed.add(value.getClass());
        }
        writeHidden(value);
    }

    /** Writes a value that the program's code cannot get at from here, although it may get at its parts. */
    void writeHidden(Object value) throws IOException, ReflectiveOperationException {
        if (value == null) {
            out.tag(Tag.NULL);
            return;
        }
        Class<?> type = value.getClass();
        int box = Wire.kind(Wire.BOXES, type);
        if (box >= 0 && isSharedBox(box, value)) {
            out.tag(Tag.SHARED_BOX).number(box).primitive(value);
            return;
        }
        Integer number = numbers.get(value);
        if (number != null) {
            out.tag(Tag.SEEN).number(number);
        } else if (!known.refer(value, out)) {
            numbers.put(value, objects.size());
            objects.add(value);
            if (box >= 0) {
                out.tag(Tag.BOX).number(box).primitive(value);
            } else {
                Object sent = standIns.getOrDefault(value, value);
                if (sent.getClass() != type) {
                    manifest.addStandIn(type, sent.getClass());
                }
                writeNew(sent, sent.getClass());
            }
        }
    }

    /** Whether {@code ==} holds between this box and every other that {@code valueOf} gives for its value. */
    static boolean isSharedBox(int kind, Object box) {
        if (box instanceof Double || box instanceof Float) {
            return false;
        }
        long value = box instanceof Number ? ((Number) box).longValue()
                : box instanceof Character ? (Character) box : (Boolean) box ? 1 : 0;
        // An option of the JVM can make the cache of Integers larger.
        return (value == (byte) value || box instanceof Integer) && Wire.box(Wire.PRIMITIVES[kind], value) == box;
    }

    /**
     * Whether this very string is in the JVM's pool, as a literal is. Its copy must then be == to the same literal on
     * the other side. Interning a copy keeps the string itself out of the pool.
     */
    static boolean isInterned(String text) {
        return new String(text).intern() == text;
    }

    private void writeNew(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        if (type == String.class) {
            out.tag(isInterned((String) value) ? Tag.INTERNED : Tag.STRING).text((String) value);
        } else if (value instanceof Object[]) {
            out.tag(Tag.ARRAY);
            writeClass(type.getComponentType());
            writeAll((Object[]) value);
        } else if (type.isArray()) {
            out.tag(Tag.PRIMITIVES).array(value);
        } else if (value instanceof Enum) {
            writeEnum((Enum<?>) value);
        } else if (Classes.inJdk(type) && type != Object.class) {
            writeJdk(value, type);
        } else if (Classes.isLambda(type)) {
            writeLambda(type, serialForm(value));
        } else if (value instanceof Distributed) {
            if (value != distributed) {
                throw Distributed.outOfReach();
            }
            out.tag(Tag.DISTRIBUTED).number(distributed.size());
        } else if (value instanceof StandIn) {
            throw ProgramClasses.unshippable(type);
        } else {
            writeObject(value, type);
        }
    }

    private void writeObject(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        ObjectFields layout = ObjectFields.of(type);
        out.tag(Tag.OBJECT);
        writeClass(type);
        for (int i = 0; i < layout.fields.length; i++) {
            Field field = layout.fields[i];
            Object held = field.get(value);
            if (layout.kinds[i] >= 0) {
                out.primitive(held);
            } else if (input && held != null && !isAdmitted(held) && !Classes.isSupport(type.getName())) {
                manifest.omitted.put(field, held.getClass());
                out.tag(Tag.NULL);
            } else {
                writeField(field, held);
            }
        }
    }

    private void writeField(Field field, Object value) throws IOException, ReflectiveOperationException {
        if (value == null || !field.getType().isArray()) {
            write(value);
            return;
        }
        if (input && !Classes.isSupport(field.getDeclaringClass().getName())) {
            manifest.arrays.computeIfAbsent(field, key -> new HashSet<>()).add(value.getClass());
        }
        writeHidden(value);
    }

    /** Whether this object can be part of an input, leaving aside the objects that it refers to. */
    private static boolean isAdmitted(Object value) {
        Class<?> type = value.getClass();
        if (type == String.class || type.isArray() || value instanceof Enum || Wire.kind(Wire.BOXES, type) >= 0) {
            return true;
        } else if (!Classes.inJdk(type)) {
            return Classes.isLambda(type) ? isPlansOwn(value) : ObjectFields.canCopy(type);
        }
        return OWN_TAGS.contains(type) || value instanceof Charset || CollectionKind.of(value, true) != null
                || CollectionKind.standInFor(type) != null || HolderKind.admits(type)
                || JdkClasses.has(type, Trait.SENT_AS_ENTRY)
                || JdkConstants.numberOf(value) != null || Serialized.admits(value);
    }

    private void writeAll(Object[] values) throws IOException, ReflectiveOperationException {
        out.number(values.length);
        for (Object value : values) {
            write(value);
        }
    }

    private void writeClass(Class<?> type) {
        Integer number = classes.get(type);
        out.number(number == null ? -1 : number);
        if (number == null) {
            classes.put(type, classes.size());
            manifest.classes.add(type);
            out.text(type.getName());
        }
    }

    /**
     * Writes an enum constant. If any constant of its class has state, all of them are written, since {@code values()}
     * reaches them.
     */
    private void writeEnum(Enum<?> constant) throws IOException, ReflectiveOperationException {
        Class<?> type = constant.getDeclaringClass();
        out.tag(Tag.ENUM);
        writeClass(type);
        manifest.classes.add(constant.getClass());
        manifest.enums.add(type);
        boolean withState = input && !Classes.inJdk(type)
                && Arrays.stream(type.getEnumConstants())
                .anyMatch(sibling -> ObjectFields.of(sibling.getClass()).fields.length > 0);
        out.text(constant.name()).flag(withState);
        if (withState) {
            for (Field field : ObjectFields.of(constant.getClass()).fields) {
                writeInitialised(field, field.get(constant));
            }
            writeAll(type.getEnumConstants());
        }
    }

    /**
     * Whether generated code made this lambda. Only such a one is shipped: a copy is not {@code ==} to what the same
     * expression gives on the other side, and only the program's own code could compare the two.
     */
    private static boolean isPlansOwn(Object lambda) {
        return lambda instanceof Serializable
                && Arrays.stream(lambda.getClass().getInterfaces()).anyMatch(type -> Classes.isSupport(type.getName()));
    }

    static SerializedLambda serialForm(Object lambda) throws ReflectiveOperationException {
        if (!isPlansOwn(lambda)) {
            throw ProgramClasses.unshippable(lambda.getClass());
        }
        Method replace = lambda.getClass().getDeclaredMethod("writeReplace");
        replace.setAccessible(true);
        return (SerializedLambda) replace.invoke(lambda);
    }

    static List<Object> captured(SerializedLambda lambda) {
        List<Object> values = new ArrayList<>();
        for (int i = 0; i < lambda.getCapturedArgCount(); i++) {
            values.add(lambda.getCapturedArg(i));
        }
        return values;
    }

    private void writeLambda(Class<?> type, SerializedLambda lambda) throws IOException, ReflectiveOperationException {
        manifest.lambdas.put(type, lambda);
        out.tag(Tag.LAMBDA).text(lambda.getCapturingClass()).text(lambda.getFunctionalInterfaceClass())
                .text(lambda.getFunctionalInterfaceMethodName()).text(lambda.getFunctionalInterfaceMethodSignature())
                .number(lambda.getImplMethodKind()).text(lambda.getImplClass()).text(lambda.getImplMethodName())
                .text(lambda.getImplMethodSignature()).text(lambda.getInstantiatedMethodType());
        writeAll(captured(lambda).toArray());
    }

    private void writeJdk(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        Integer constant = JdkConstants.numberOf(value);
        if (constant != null) {
            out.tag(Tag.CONSTANT).number(constant);
            return;
        }
        manifest.classes.add(type);
        if (type == Class.class) {
            out.tag(Tag.CLASS);
            writeClass((Class<?>) value);
        } else if (value instanceof Charset && Charset.forName(((Charset) value).name()) == value) {
            out.tag(Tag.CHARSET).text(((Charset) value).name());
        } else if (type == BigDecimal.class) {
            BigDecimal decimal = (BigDecimal) value;
            out.tag(Tag.DECIMAL).array(decimal.unscaledValue().toByteArray()).number(decimal.scale());
        } else if (type == BigInteger.class) {
            out.tag(Tag.BIG_INTEGER).array(((BigInteger) value).toByteArray());
        } else if (type == LocalDate.class) {
            out.tag(Tag.DATE).number(((LocalDate) value).toEpochDay());
        } else if (type == BitSet.class) {
            // Serialising or cloning a BitSet may trim it. That does no harm to a result, and a task clones no input.
            BitSet bits = (BitSet) value;
            out.tag(Tag.BITS).number(bits.size()).flag(input || keepsSizeWhenCloned(bits)).array(bits.toLongArray());
        } else if (!(purpose == Purpose.INPUT && writeStandIn(value, type))) {
            writeComposite(value, type);
        }
    }

    private static boolean keepsSizeWhenCloned(BitSet bits) {
        BitSet emptied = (BitSet) bits.clone();
        emptied.clear();
        return ((BitSet) emptied.clone()).size() > 0;
    }

    /** False if the class has no stand-in. */
    private boolean writeStandIn(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        CollectionKind kind = CollectionKind.standInFor(type);
        if (kind != null) {
            if (value instanceof List && !overlap.admits(((List<?>) value).size(), objects.size())) {
                throw new GuardFailed("copies of the loop's sublists may be far larger than the lists behind them");
            }
            manifest.addStandIn(type, kind.type);
            writeCollection(value, kind);
        } else if (JdkClasses.has(type, Trait.SENT_AS_ENTRY)) {
            manifest.addStandIn(type, AbstractMap.SimpleImmutableEntry.class);
            writeHolder(value, HolderKind.IMMUTABLE_ENTRY);
        }
        return kind != null || JdkClasses.has(type, Trait.SENT_AS_ENTRY);
    }

    private void writeComposite(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        CollectionKind kind = CollectionKind.of(value, input);
        if (kind != null) {
            writeCollection(value, kind);
        } else if (HolderKind.admits(type)) {
            writeHolder(value, HolderKind.of(value));
        } else if (Serialized.admits(value)) {
            writeSerialized(value);
        } else {
            throw ProgramClasses.unshippable(type);
        }
    }

    private void writeCollection(Object value, CollectionKind kind) throws IOException, ReflectiveOperationException {
        out.tag(Tag.COLLECTION).number(kind.ordinal()).flag(input);
        writeHidden(kind.setting(value, input));
        writeItems(value, CollectionKind.items(value));
    }

    private void writeHolder(Object value, HolderKind kind) throws IOException, ReflectiveOperationException {
        out.tag(Tag.HOLDER).number(kind.ordinal()).flag(input);
        writeItems(value, kind.parts(value));
    }

    private void writeItems(Object container, Object[] items) throws IOException, ReflectiveOperationException {
        if (CollectionKind.isKeyed(container)) {
            // A table misses a key that has changed, but its copy would find it. An input is checked for that later,
            // once its keys' code has been examined.
            if (!input && !Jdk.findsKeys(container)) {
                throw new GuardFailed("a key has changed since it was put in a table");
            }
            manifest.keyed.add(container);
        }
        writeAll(items);
    }

    private void writeSerialized(Object value) throws IOException, ReflectiveOperationException {
        if (++serialized > MOST_SERIALIZED) {
            throw new GuardFailed("the loop's data has too many objects that are slow to copy, such as a "
                    + value.getClass().getName());
        }
        List<Object> children = new ArrayList<>();
        byte[] bytes = Serialized.write(value, children, input);
        // Reading a Locale gives the JDK's cached one, and the program may have made its own.
        Object copy = value instanceof Locale ? Serialized.read(bytes, children.toArray(), null) : value;
        boolean isOwnLocale = copy != value;
        if (isOwnLocale && !copy.equals(value)) {
            throw new GuardFailed("a copy of the locale " + value + " would be " + copy);
        }
        out.tag(Tag.SERIALIZED).flag(isOwnLocale).array(bytes).number(children.size());
        for (Object child : children) {
            // The program cannot get at an array inside one of the JDK's objects, but it can get at its elements.
            if (child.getClass().isArray()) {
                writeHidden(child);
            } else {
                write(child);
            }
        }
    }
}
