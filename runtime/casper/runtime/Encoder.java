package casper.runtime;

import casper.runtime.Wire.Tag;
import java.io.IOException;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Writes an object graph with its sharing and cycles, for a {@link Decoder}. The program's classes need not be
 * {@code Serializable}. What cannot be written exactly fails a guard.
 */
final class Encoder {
    /** The inputs that the other side has already. */
    interface Known {
        /** Writes the numbers of the object's input and of the object, after the tag; or returns false. */
        boolean refer(Object object, Wire out);
    }

    final Wire out = new Wire();

    /** Each object written, by its number. */
    final List<Object> objects = new ArrayList<>();

    final Map<Object, Integer> numbers;
    final Map<Class<?>, Integer> classes = new HashMap<>();

    /** The one list of that kind that the workers can read, or null. */
    Distributed<?> distributed;

    /** Objects that the other side gets something else for, by identity. They keep their own numbers. */
    Map<Object, Object> standIns = Collections.emptyMap();

    private final Known known;

    /** Workers only read their inputs, so a copy that reads alike will do. A part must come back as it is. */
    private final boolean input;

    /** @param expected about how many objects there will be */
    Encoder(Known known, boolean input, int expected) {
        numbers = new IdentityHashMap<>(expected);
        this.known = known;
        this.input = input;
    }

    /** The value of a field that the worker's own class initialiser has set too. */
    void writeInitialised(Field field, Object value) throws IOException, ReflectiveOperationException {
        String description = Modifier.isFinal(field.getModifiers()) ? describeConstant(value) : null;
        if (description == null) {
            write(value);
        } else {
            out.tag(Tag.WORKERS_OWN).text(description);
        }
    }

    /** For constants that cannot be shipped: a text that is equal for two that act alike. Null for all others. */
    static String describeConstant(Object value) {
        if (value instanceof DateTimeFormatter) {
            DateTimeFormatter f = (DateTimeFormatter) value;
            return Arrays.asList(f, f.getLocale(), f.getZone(), f.getChronology(), f.getResolverStyle()).toString();
        }
        boolean stateless = value != null && Layout.isLambda(value.getClass())
                && Layout.instanceFields(value.getClass()).isEmpty();
        return stateless ? "a lambda" : null;
    }

    void write(Object value) throws IOException, ReflectiveOperationException {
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
        return value == (byte) value && Wire.box(Wire.PRIMITIVES[kind], value) == box;
    }

    /** A literal must stay == to the same literal in the code. The copy keeps the string itself out of the pool. */
    static boolean isInterned(String text) {
        return new String(text).intern() == text;
    }

    private void writeNew(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        if (type == String.class) {
            out.tag(isInterned((String) value) ? Tag.INTERNED : Tag.STRING).text((String) value);
        } else if (value instanceof Object[]) {
            out.tag(Tag.ARRAY);
            writeClass(type.getComponentType());
            writeAll(Arrays.asList((Object[]) value));
        } else if (type.isArray()) {
            out.tag(Tag.PRIMITIVES).array(value);
        } else if (value instanceof Enum) {
            writeEnum((Enum<?>) value);
        } else if (Layout.inJdk(type) && type != Object.class) {
            writeJdk(value, type);
        } else if (Layout.isLambda(type)) {
            writeLambda(serialForm(value));
        } else if (value instanceof Distributed) {
            if (value != distributed) {
                throw Distributed.outOfReach();
            }
            out.tag(Tag.DISTRIBUTED).number(distributed.size());
        } else {
            out.tag(Tag.OBJECT);
            writeClass(type);
            Layout layout = Layout.of(type);
            for (int i = 0; i < layout.fields.length; i++) {
                Object field = layout.fields[i].get(value);
                if (layout.kinds[i] < 0) {
                    write(field);
                } else {
                    out.primitive(field);
                }
            }
        }
    }

    private void writeAll(Collection<?> values) throws IOException, ReflectiveOperationException {
        out.number(values.size());
        for (Object value : values) {
            write(value);
        }
    }

    private void writeClass(Class<?> type) {
        Integer number = classes.get(type);
        out.number(number == null ? -1 : number);
        if (number == null) {
            classes.put(type, classes.size());
            out.text(type.getName());
        }
    }

    /** A constant with state takes its siblings along, since {@code values()} reaches them. */
    private void writeEnum(Enum<?> constant) throws IOException, ReflectiveOperationException {
        Class<?> type = constant.getDeclaringClass();
        out.tag(Tag.ENUM);
        writeClass(type);
        boolean withState = input && !Layout.inJdk(type) && Layout.of(constant.getClass()).mutable;
        out.text(constant.name()).flag(withState);
        if (withState) {
            for (Field field : Layout.of(constant.getClass()).fields) {
                writeInitialised(field, field.get(constant));
            }
            writeAll(Arrays.asList(type.getEnumConstants()));
        }
    }

    static SerializedLambda serialForm(Object lambda) throws ReflectiveOperationException {
        if (!(lambda instanceof Serializable)) {
            throw Layout.unshippable(lambda.getClass());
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

    private void writeLambda(SerializedLambda lambda) throws IOException, ReflectiveOperationException {
        out.tag(Tag.LAMBDA).text(lambda.getCapturingClass()).text(lambda.getFunctionalInterfaceClass())
                .text(lambda.getFunctionalInterfaceMethodName()).text(lambda.getFunctionalInterfaceMethodSignature())
                .number(lambda.getImplMethodKind()).text(lambda.getImplClass()).text(lambda.getImplMethodName())
                .text(lambda.getImplMethodSignature()).text(lambda.getInstantiatedMethodType());
        writeAll(captured(lambda));
    }

    private void writeJdk(Object value, Class<?> type) throws IOException, ReflectiveOperationException {
        Container container = Container.of(value, input);
        if (container != null && value instanceof Map) {
            out.tag(Tag.MAP).number(container.ordinal()).number(((Map<?, ?>) value).size());
            for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
                write(entry.getKey());
                write(entry.getValue());
            }
        } else if (container != null) {
            out.tag(Tag.COLLECTION).number(container.ordinal());
            writeAll((Collection<?>) value);
        } else if (value instanceof Map.Entry && !(value instanceof Serializable)
                && (input || type.getName().equals("java.util.KeyValueHolder"))) {
            out.tag(Tag.ENTRY).flag(input);
            write(((Map.Entry<?, ?>) value).getKey());
            write(((Map.Entry<?, ?>) value).getValue());
        } else if (type == Optional.class) {
            out.tag(Tag.OPTIONAL);
            write(((Optional<?>) value).orElse(null));
        } else if (type == Class.class) {
            out.tag(Tag.CLASS);
            writeClass((Class<?>) value);
        } else if (value instanceof Charset) {
            out.tag(Tag.CHARSET).text(((Charset) value).name());
        } else if (type == BigDecimal.class) {
            BigDecimal decimal = (BigDecimal) value;
            out.tag(Tag.DECIMAL).array(decimal.unscaledValue().toByteArray()).number(decimal.scale());
        } else if (type == LocalDate.class) {
            out.tag(Tag.DATE).number(((LocalDate) value).toEpochDay());
        } else if (value instanceof Serializable) {
            writeSerialized(value);
        } else {
            throw Layout.unshippable(type);
        }
    }

    private void writeSerialized(Object value) throws IOException, ReflectiveOperationException {
        List<Object> children = new ArrayList<>();
        out.tag(Tag.SERIALIZED).array(Serialized.write(value, children));
        writeAll(children);
        // A hash table's order may differ in another JVM, and the task may iterate over it.
        Set<?> keys = Container.keys(value);
        boolean checked = input && keys != null && Elements.known(value);
        out.flag(checked);
        if (checked) {
            writeAll(keys);
        }
    }
}
