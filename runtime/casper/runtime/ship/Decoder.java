package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.HashShape;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.TreeBuckets;
import casper.runtime.ship.Wire.Tag;
import casper.runtime.source.Distributed;
import casper.runtime.state.Rehashed;
import java.io.IOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Rebuilds what an {@link Encoder} wrote. */
final class Decoder {
    /** Holds the place of an object that can be made only after its children. */
    private static final Object UNFINISHED = new Object();

    /** Each object read, by its number. */
    final List<Object> objects = new ArrayList<>();

    /** Writes to enum constants, which outlive these objects. Whoever reuses the objects must repeat them. */
    final List<Assignment> assignments = new ArrayList<>();

    final Wire in;

    private final List<List<Object>> inputs;
    private final ClassLoader loader;
    private final List<Class<?>> classes = new ArrayList<>();

    /**
     * What must be done for each table at the end, to check it or fill it again. A key in a cycle is unfinished when it
     * is first inserted.
     */
    private final List<Runnable> tables = new ArrayList<>();

    private final List<Object> keyed = new ArrayList<>();
    private boolean refilled;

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
        tables.forEach(Runnable::run);
        // Filling one table again can change the hash code of another's key.
        if (refilled && !keyed.stream().allMatch(Jdk::findsKeys)) {
            throw new GuardFailed("a table's keys depend on another table in a cycle");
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
                return readSharedBox(in.count());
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
                return readObject(number, ObjectFields.of(readClass()));
            case LAMBDA:
                return readLambda();
            case COLLECTION:
                return readCollection(number, CollectionKind.values()[in.count()], in.flag());
            case HOLDER:
                return readHolder(HolderKind.values()[in.count()], in.flag());
            case CONSTANT:
                return JdkConstants.get(in.count());
            case BITS:
                return readBits(in.count(), in.flag());
            case CHARSET:
                return Charset.forName(in.text());
            case DECIMAL:
                return new BigDecimal(new BigInteger((byte[]) in.array()), in.count());
            case BIG_INTEGER:
                return new BigInteger((byte[]) in.array());
            case DATE:
                return LocalDate.ofEpochDay(in.number());
            case DISTRIBUTED:
                return Distributed.standIn(in.count());
            default:
                return readSerialized();
        }
    }

    /**
     * A {@code BitSet} remembers whether its constructor was given its size, since cloning trims it otherwise. The copy
     * must do the same.
     */
    private BitSet readBits(int size, boolean keepsSize) {
        BitSet bits = new BitSet(keepsSize ? size : 0);
        if (size > 0) {
            bits.set(size - 1);
            bits.clear();
        }
        bits.or(BitSet.valueOf((long[]) in.array()));
        return bits;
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

    private Object readSharedBox(int kind) {
        Object box = in.readPrimitive(kind);
        if (!Encoder.isSharedBox(kind, box)) {
            throw new GuardFailed("the driver and a worker cache different Integers");
        }
        return box;
    }

    private Object readBox(int kind) throws ReflectiveOperationException {
        Object box = in.readPrimitive(kind);
        return Encoder.isSharedBox(kind, box) ? box.getClass().getConstructor(Wire.PRIMITIVES[kind]).newInstance(box)
                : box;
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
            for (Field field : ObjectFields.of(constant.getClass()).fields) {
                Assignment assignment = new Assignment(field, constant, read());
                assignment.apply();
                assignments.add(assignment);
            }
            readAll();
        }
        return constant;
    }

    private Object readObject(int number, ObjectFields layout) throws IOException, ReflectiveOperationException {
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

    private Object readCollection(int number, CollectionKind kind, boolean input)
            throws IOException, ReflectiveOperationException {
        Object setting = read();
        Object container = keep(number, kind.empty.apply(setting));
        Object[] items = readAll();
        if (!CollectionKind.isKeyed(container)) {
            CollectionKind.fill(container, items);
            return container;
        }
        // A record's constructor may look at the table before the end.
        boolean filled = tryToFill(container, items);
        keyed.add(container);
        tables.add(() -> {
            boolean isRehashed = !input && setting instanceof HashShape
                    && !((HashShape) setting).hashesAlike(container);
            if (filled && !isRehashed && Jdk.findsKeys(container) && hasOrder(container, items)) {
                return;
            }
            CollectionKind.fill(container, items);
            refilled = true;
            if (isRehashed && !((HashShape) setting).spreads(container)) {
                throw new GuardFailed("the order of a new table depends on identity hash codes");
            }
            require(container, items, !isRehashed);
        });
        if (Jdk.isHashTable(container)) {
            tables.add(() -> {
                TreeBuckets.requireNoneAmong(Jdk.keysOf(container));
                if (!input && setting instanceof HashShape) {
                    ((HashShape) setting).impose(container);
                }
            });
        }
        return container;
    }

    private static boolean tryToFill(Object container, Object[] items) {
        try {
            CollectionKind.fill(container, items);
            return true;
        } catch (RuntimeException unfinishedKey) {
            return false;
        }
    }

    private Object readHolder(HolderKind kind, boolean input) throws IOException, ReflectiveOperationException {
        Object[] parts = readAll();
        Object holder = kind.build(parts);
        if (CollectionKind.isKeyed(holder)) {
            keyed.add(holder);
            // Each JVM chooses the order of a new Set.of or Map.of at random.
            tables.add(() -> require(holder, parts, input));
        }
        return holder;
    }

    private static void require(Object container, Object[] items, boolean inOrder) {
        if (CollectionKind.items(container).length != items.length || !Jdk.findsKeys(container)) {
            throw new GuardFailed("a table's keys compare differently on a worker");
        }
        if (inOrder && !hasOrder(container, items)) {
            throw new GuardFailed("a " + container.getClass().getName() + " has another order on a worker");
        }
    }

    private static boolean hasOrder(Object container, Object[] items) {
        Object[] now = CollectionKind.items(container);
        return now.length == items.length && IntStream.range(0, now.length).allMatch(i -> now[i] == items[i]);
    }

    private Object readSerialized() throws IOException, ReflectiveOperationException {
        boolean isOwnLocale = in.flag();
        Object value = Serialized.read((byte[]) in.array(), readAll(), loader);
        return isOwnLocale ? ((Locale) value).clone() : value;
    }
}
