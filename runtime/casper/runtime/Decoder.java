package casper.runtime;

import casper.runtime.Wire.Tag;
import java.io.IOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Rebuilds what an {@link Encoder} wrote. */
final class Decoder {
    /** Stands for an object that can be made only after its children. */
    private static final Object UNFINISHED = new Object();

    /** Each object read, by its number. */
    final List<Object> objects = new ArrayList<>();

    /** Writes to enum constants, which outlive these objects. Whoever reuses the objects must repeat them. */
    final List<Assignment> assignments = new ArrayList<>();

    final Wire in;

    private final List<List<Object>> inputs;
    private final ClassLoader loader;
    private final List<Class<?>> classes = new ArrayList<>();

    /** Tables are filled again, or checked, at the end: a key in a cycle is unfinished when it is first inserted. */
    private final List<Runnable> tables = new ArrayList<>();

    /** A constant that was not shipped, because the worker has its own. */
    static final class WorkersOwn {
        final String description;

        WorkersOwn(String description) {
            this.description = description;
        }
    }

    /** @param inputs the objects of each input that the bytes may refer to */
    Decoder(byte[] bytes, List<List<Object>> inputs, ClassLoader loader) {
        this(new Wire(bytes), inputs, loader);
    }

    Decoder(Wire in, List<List<Object>> inputs, ClassLoader loader) {
        this.in = in;
        this.inputs = inputs;
        this.loader = loader;
    }

    Object readRoot() throws IOException, ReflectiveOperationException {
        Object root = read();
        for (Runnable table : tables) {
            table.run();
        }
        tables.clear();
        return root;
    }

    private Object read() throws IOException, ReflectiveOperationException {
        Tag tag = in.tag();
        switch (tag) {
            case NULL:
                return null;
            case SEEN:
                Object seen = objects.get(in.count());
                if (seen == UNFINISHED) {
                    throw new GuardFailed("a cycle through an immutable object cannot be shipped to a cluster");
                }
                return seen;
            case INPUT:
                return inputs.get(in.count()).get(in.count());
            case SHARED_BOX:
                return in.readPrimitive(in.count());
            case WORKERS_OWN:
                return new WorkersOwn(in.text());
            default:
                int number = objects.size();
                objects.add(UNFINISHED);
                return keep(number, readNew(tag, number));
        }
    }

    private <T> T keep(int number, T object) {
        objects.set(number, object);
        return object;
    }

    private Object readNew(Tag tag, int number) throws IOException, ReflectiveOperationException {
        switch (tag) {
            case BOX:
                return readBox(in.count());
            case STRING:
                return in.text();
            case INTERNED:
                return in.text().intern();
            case CLASS:
                return readClass();
            case ENUM:
                return readEnum(number);
            case PRIMITIVES:
                return in.array();
            case ARRAY:
                return fill(keep(number, (Object[]) Array.newInstance(readClass(), in.count())));
            case OBJECT:
                return readObject(number, Layout.of(readClass()));
            case LAMBDA:
                return readLambda();
            case COLLECTION:
            case MAP:
                return readContainer(keep(number, Container.values()[in.count()].empty.get()));
            case ENTRY:
                return in.flag() ? new AbstractMap.SimpleImmutableEntry<>(read(), read())
                        : Map.class.getMethod("entry", Object.class, Object.class).invoke(null, read(), read());
            case OPTIONAL:
                return Optional.ofNullable(read());
            case CHARSET:
                return Charset.forName(in.text());
            case DECIMAL:
                return new BigDecimal(new BigInteger((byte[]) in.array()), in.count());
            case DATE:
                return LocalDate.ofEpochDay(in.number());
            case DISTRIBUTED:
                return Distributed.standIn(in.count());
            default:
                return readSerialized();
        }
    }

    private Object[] fill(Object[] values) throws IOException, ReflectiveOperationException {
        for (int i = 0; i < values.length; i++) {
            values[i] = read();
        }
        return values;
    }

    private Object[] readAll() throws IOException, ReflectiveOperationException {
        return fill(new Object[in.count()]);
    }

    private Object readBox(int kind) throws ReflectiveOperationException {
        Object box = in.readPrimitive(kind);
        return Encoder.isSharedBox(kind, box) ? box.getClass().getConstructor(Wire.PRIMITIVES[kind]).newInstance(box) : box;
    }

    private Class<?> readClass() throws ClassNotFoundException {
        int number = in.count();
        if (number < 0) {
            number = classes.size();
            classes.add(named(in.text()));
        }
        return classes.get(number);
    }

    private Class<?> named(String name) throws ClassNotFoundException {
        for (Class<?> primitive : Wire.PRIMITIVES) {
            if (primitive.getName().equals(name)) {
                return primitive;
            }
        }
        return name.equals("void") ? void.class : Class.forName(name, false, loader);
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private Object readEnum(int number) throws IOException, ReflectiveOperationException {
        Object constant = keep(number, Enum.valueOf((Class) readClass(), in.text()));
        if (in.flag()) {
            for (Field field : Layout.of(constant.getClass()).fields) {
                Assignment assignment = new Assignment(field, constant, read());
                assignment.apply();
                assignments.add(assignment);
            }
            readAll();
        }
        return constant;
    }

    private Object readObject(int number, Layout layout) throws IOException, ReflectiveOperationException {
        Object object = layout.needsConstructor ? null : keep(number, layout.allocate());
        Object[] values = object == null ? new Object[layout.fields.length] : null;
        for (int i = 0; i < layout.fields.length; i++) {
            Object value = layout.kinds[i] < 0 ? read() : in.readPrimitive(layout.kinds[i]);
            if (object == null) {
                values[i] = value;
            } else {
                layout.fields[i].set(object, value);
            }
        }
        if (object instanceof Rehashed) {
            tables.add(((Rehashed) object)::rehash);
        }
        return object == null ? layout.construct(values) : object;
    }

    private Object readLambda() throws IOException, ReflectiveOperationException {
        Class<?> owner = Class.forName(in.text().replace('/', '.'), false, loader);
        SerializedLambda form = new SerializedLambda(owner, in.text(), in.text(), in.text(), in.count(), in.text(),
                in.text(), in.text(), in.text(), readAll());
        Method make = owner.getDeclaredMethod("$deserializeLambda$", SerializedLambda.class);
        make.setAccessible(true);
        return make.invoke(null, form);
    }

    private Object readContainer(final Object container) throws IOException, ReflectiveOperationException {
        final int size = in.count();
        final Object[] items = fill(new Object[container instanceof Map ? 2 * size : size]);
        final Set<?> keys = Container.keys(container);
        if (keys == null) {
            refill(container, items);
            return container;
        }
        // A record's constructor may look at the table before the end.
        final boolean filled = tryToFill(container, items);
        tables.add(() -> {
            if (!filled || !findsAll(keys, size)) {
                refill(container, items);
                requireFindsAll(keys, size);
            }
        });
        return container;
    }

    private static boolean tryToFill(Object container, Object[] items) {
        try {
            refill(container, items);
            return true;
        } catch (RuntimeException unfinishedKey) {
            return false;
        }
    }

    @SuppressWarnings("unchecked")
    private static void refill(Object container, Object[] items) {
        if (container instanceof Map) {
            Map<Object, Object> map = (Map<Object, Object>) container;
            map.clear();
            for (int i = 0; i < items.length; i += 2) {
                map.put(items[i], items[i + 1]);
            }
        } else {
            ((Collection<Object>) container).clear();
            ((Collection<Object>) container).addAll(Arrays.asList(items));
        }
    }

    private static boolean findsAll(Set<?> keys, int size) {
        return keys.size() == size && keys.containsAll(keys);
    }

    private static void requireFindsAll(Set<?> keys, int size) {
        if (!findsAll(keys, size)) {
            throw new GuardFailed("a table's keys compare differently on a worker");
        }
    }

    private Object readSerialized() throws IOException, ReflectiveOperationException {
        Object value = Serialized.read((byte[]) in.array(), readAll(), loader);
        final Set<?> keys = Container.keys(value);
        final Object[] order = in.flag() ? readAll() : null;
        if (keys != null) {
            tables.add(() -> {
                requireFindsAll(keys, keys.size());
                if (order != null && !Arrays.equals(order, keys.toArray())) {
                    throw new GuardFailed("a " + value.getClass().getName() + " has another order on a worker");
                }
            });
        }
        return value;
    }
}
