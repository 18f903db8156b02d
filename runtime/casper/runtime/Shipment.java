package casper.runtime;

import casper.runtime.Wire.Tag;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A task with all that it reads, encoded on the driver. Each large captured value or static is an input of its own,
 * named by a digest of its content, so that one that a later job finds unchanged is not sent again.
 *
 * <p>An input is a list of the earlier inputs that it refers to, by digest, and then one value.
 */
final class Shipment {
    /** Fewer elements than this travel with the task. */
    private static final int SMALL = 64;

    /** In the order in which they must be decoded. */
    final Map<String, byte[]> inputs = new LinkedHashMap<>();

    /** Each input's objects, by number, for the parts that refer to them. */
    final List<List<Object>> objects = new ArrayList<>();

    /** The jars and folders that hold the classes. */
    final Set<File> code = new LinkedHashSet<>();

    final List<String> statics = new ArrayList<>();

    /** The values of the statics and, last, the task: the place of each one's input. */
    final List<Integer> roots = new ArrayList<>();

    private final Set<Class<?>> classes = new LinkedHashSet<>();
    private final List<String> digests = new ArrayList<>();
    private final List<Map<Object, Integer>> numbers = new ArrayList<>();
    private final Distributed<?> distributed;

    Shipment(Run run, Task<?> task, Distributed<?> distributed) throws IOException, ReflectiveOperationException {
        this.distributed = distributed;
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
        large.removeIf(value -> length(value) < SMALL);
        // Largest first: an input changes with every input that it refers to.
        large.sort(Comparator.comparingLong(value -> -length(value)));
        for (Object value : large) {
            add(null, value);
        }
        for (int i = 0; i < fields.size(); i++) {
            roots.add(add(fields.get(i), values.get(i)));
        }
        roots.add(add(null, task));
        classes.add(task.getClass());
        classes.add(Shipment.class);
        for (Class<?> type : classes) {
            if (!Layout.inJdk(type) && !type.isArray()) {
                code.add(Jars.location(type));
            }
        }
        numbers.clear();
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
        final List<Integer> referred = new ArrayList<>();
        Encoder encoder = new Encoder((object, out) -> {
            for (int input = 0; input < numbers.size(); input++) {
                Integer number = numbers.get(input).get(object);
                if (number != null) {
                    if (!referred.contains(input)) {
                        referred.add(input);
                    }
                    out.tag(Tag.INPUT).number(referred.indexOf(input)).number(number);
                    return true;
                }
            }
            return false;
        }, true);
        encoder.distributed = distributed;
        if (field == null) {
            encoder.write(value);
        } else {
            encoder.writeInitialised(field, value);
        }
        Wire input = new Wire().number(referred.size());
        for (int earlier : referred) {
            input.text(digests.get(earlier));
        }
        byte[] bytes = input.array(encoder.out.bytes()).bytes();
        String digest = digest(bytes);
        // Two equal values are still two objects.
        while (inputs.containsKey(digest)) {
            digest += "_";
        }
        inputs.put(digest, bytes);
        digests.add(digest);
        objects.add(encoder.objects);
        numbers.add(encoder.numbers);
        classes.addAll(encoder.classes.keySet());
        return digests.size() - 1;
    }

    private static String digest(byte[] bytes) throws IOException {
        try {
            return new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(bytes)).toString(16);
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }
}
