package casper.runtime;

import casper.runtime.Wire.Tag;
import java.io.File;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Collectors;

/**
 * A task with all that it reads, encoded on the driver. Each large captured value or static is an input of its own,
 * named by a digest of its content, so that one that a later job finds unchanged is not sent again. Nor is it encoded
 * again, if it is the same object and its {@link Snapshot} shows no change.
 *
 * <p>An input is a list of the earlier inputs that it refers to, by digest, and then one value.
 */
final class Shipment {
    /** Fewer elements than this travel with the task. */
    private static final int SMALL = 64;

    /** An iteration may have several jobs. */
    private static final int KEPT_JOBS = 8;

    /** A fragment may alternate between two sets of data. Older ones are likely garbage, which these would keep alive. */
    private static final int KEPT_FOR_A_FRAGMENT = 2;

    /** The large inputs of the latest shipments, newest first. */
    private static final Deque<Recent> RECENT = new ConcurrentLinkedDeque<>();

    /** The jars and folders that hold the classes. */
    final Set<File> code = new LinkedHashSet<>();

    final List<String> statics = new ArrayList<>();

    /** The values of the statics and, last, the task: the place of each one's input. */
    final List<Integer> roots = new ArrayList<>();

    private final Set<Class<?>> classes = new LinkedHashSet<>();

    /** In the order in which they must be decoded. */
    private final List<Input> inputs = new ArrayList<>();

    private final Distributed<?> distributed;
    private final Map<Object, Object> standIns;

    private static final class Recent extends SoftReference<List<Input>> {
        final String fragment;

        Recent(String fragment, List<Input> inputs) {
            super(inputs);
            this.fragment = fragment;
        }
    }

    static final class Input {
        final List<Input> referred = new ArrayList<>();
        Object root;
        String digest;
        byte[] bytes;
        List<Object> objects;
        Map<Object, Integer> numbers;
        Set<Class<?>> classes;
        Snapshot snapshot;
    }

    Shipment(Run run, Task<?> task, Distributed<?> distributed, Map<Object, Object> standIns)
            throws IOException, ReflectiveOperationException {
        this.distributed = distributed;
        this.standIns = standIns;
        List<Field> fields = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        for (String name : run.statics) {
            Field field = Assignment.findStatic(name, run.anchor.getClassLoader());
            if (field != null) {
                statics.add(name);
                fields.add(field);
                values.add(field.get(null));
                classes.add(field.getDeclaringClass());
            }
        }
        List<Object> large = new ArrayList<>(values);
        if (Layout.isLambda(task.getClass())) {
            large.addAll(Encoder.captured(Encoder.serialForm(task)));
        }
        // A later shipment must not reuse an input that has a stand-in.
        large.removeIf(value -> length(value) < SMALL || !standIns.isEmpty());
        // Largest first: an input changes with every input that it refers to.
        large.sort(Comparator.comparingLong(value -> -length(value)));
        addLarge(run.id, large);
        for (int i = 0; i < fields.size(); i++) {
            roots.add(add(fields.get(i), values.get(i)));
        }
        roots.add(add(null, task));
        for (Input input : inputs) {
            classes.addAll(input.classes);
        }
        classes.add(task.getClass());
        classes.add(Shipment.class);
        addCode(classes);
    }

    /** An input for one slice alone. It may refer to the others, and none refers to it. */
    Input beside(Object value) throws IOException, ReflectiveOperationException {
        Input input = encode(null, value);
        addCode(input.classes);
        return input;
    }

    private void addCode(Set<Class<?>> used) {
        for (Class<?> type : used) {
            if (!Layout.inJdk(type) && !type.isArray()) {
                code.add(Jars.location(type));
            }
        }
    }

    /** Each input, by digest. */
    Map<String, byte[]> bytes() {
        Map<String, byte[]> bytes = new LinkedHashMap<>();
        for (Input input : inputs) {
            bytes.put(input.digest, input.bytes);
        }
        return bytes;
    }

    /** Each input's objects, by number, for the parts that refer to them. */
    List<List<Object>> objects() {
        return inputs.stream().map(input -> input.objects).collect(Collectors.toList());
    }

    /** Inputs are reused from one shipment only, since those of two could each hold a copy of one object. */
    private void addLarge(String fragment, List<Object> large) throws IOException, ReflectiveOperationException {
        if (large.isEmpty()) {
            return;
        }
        for (Input input : latestWith(large.get(0))) {
            if (large.stream().anyMatch(value -> value == input.root) && inputs.containsAll(input.referred)
                    && input.snapshot != null && input.snapshot.unchanged()) {
                inputs.add(input);
            }
        }
        for (Object value : large) {
            if (!holds(inputs, value)) {
                Input input = inputs.get(add(null, value));
                input.snapshot = Snapshot.of(input.objects);
            }
        }
        RECENT.addFirst(new Recent(fragment, new ArrayList<>(inputs)));
        RECENT.removeAll(RECENT.stream().filter(recent -> recent.fragment.equals(fragment)).skip(KEPT_FOR_A_FRAGMENT)
                .collect(Collectors.toList()));
        if (RECENT.size() > KEPT_JOBS) {
            RECENT.pollLast();
        }
    }

    private static List<Input> latestWith(Object value) {
        for (Recent reference : RECENT) {
            List<Input> earlier = reference.get();
            if (earlier != null && holds(earlier, value)) {
                RECENT.remove(reference);
                return earlier;
            }
        }
        return Collections.emptyList();
    }

    private static boolean holds(List<Input> inputs, Object root) {
        return inputs.stream().anyMatch(input -> input.root == root);
    }

    private static long length(Object value) {
        if (value != null && value.getClass().isArray()) {
            return Array.getLength(value);
        }
        if (!(value instanceof Map || value instanceof Collection) || !Elements.known(value)) {
            return 0;
        }
        return value instanceof Map ? ((Map<?, ?>) value).size() : ((Collection<?>) value).size();
    }

    private int add(Field field, Object value) throws IOException, ReflectiveOperationException {
        inputs.add(encode(field, value));
        return inputs.size() - 1;
    }

    private Input encode(Field field, Object value) throws IOException, ReflectiveOperationException {
        final Input input = new Input();
        final List<Input> referred = input.referred;
        Encoder encoder = new Encoder((object, out) -> {
            for (Input earlier : inputs) {
                Integer number = earlier.numbers.get(object);
                if (number != null) {
                    if (!referred.contains(earlier)) {
                        referred.add(earlier);
                    }
                    out.tag(Tag.INPUT).number(referred.indexOf(earlier)).number(number);
                    return true;
                }
            }
            return false;
        }, true, value instanceof Object[] || value instanceof Collection ? (int) Math.min(2 * length(value), 1 << 24) : 0);
        encoder.distributed = distributed;
        encoder.standIns = standIns;
        if (field == null) {
            encoder.write(value);
        } else {
            encoder.writeInitialised(field, value);
        }
        Wire out = new Wire().number(referred.size());
        for (Input earlier : referred) {
            out.text(earlier.digest);
        }
        input.root = value;
        input.bytes = out.followedBy(encoder.out);
        input.digest = digest(input.bytes);
        // Two equal values are still two objects.
        while (bytes().containsKey(input.digest)) {
            input.digest += "_";
        }
        input.objects = encoder.objects;
        input.numbers = encoder.numbers;
        input.classes = encoder.classes.keySet();
        return input;
    }

    private static String digest(byte[] bytes) throws IOException {
        try {
            return new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(bytes)).toString(16);
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }
}
