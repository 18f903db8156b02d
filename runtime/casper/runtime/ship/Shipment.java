package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.Task;
import casper.runtime.bytecode.Manifest;
import casper.runtime.bytecode.ProgramClasses;
import casper.runtime.bytecode.TaskCode;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Jdk;
import casper.runtime.schedule.Pass;
import casper.runtime.ship.Wire.Tag;
import casper.runtime.source.Distributed;
import casper.runtime.source.Partitions;
import casper.runtime.state.Initialised;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A task with all that it reads, encoded on the driver. Each large captured value or static is an input of its own,
 * named by a digest of its content, so that one that a later job finds unchanged is not sent again. Nor is it encoded
 * again, if it is the same object and its {@link Snapshot} shows no change.
 *
 * <p>An input is a list of the earlier inputs that it refers to, by digest, and then one value. The {@link #fixed}
 * statics, if there are any, are the first input.
 */
final class Shipment {
    /** An array or collection with fewer elements than this is no input of its own, and travels with the task. */
    private static final int SMALL = 64;

    /** The inputs of this many jobs are remembered, since one turn of an iterative program may run several jobs. */
    private static final int KEPT_JOBS = 8;

    /**
     * A fragment may alternate between two sets of data. Any older set is likely garbage, and remembering it would keep
     * it alive.
     */
    private static final int KEPT_FOR_A_FRAGMENT = 2;

    /** The large inputs of the latest shipments, newest first. */
    private static final Deque<Recent> RECENT = new ConcurrentLinkedDeque<>();

    final TaskCode code;

    /** The static fields that a worker sets. */
    final List<String> statics = new ArrayList<>();

    /**
     * The static fields that a worker cannot set. It checks that its own values encode as the driver's do, and uses
     * them in place of copies.
     */
    final List<String> fixed = new ArrayList<>();

    /** For each static field and then for the task, the place of its value among the inputs. */
    final List<Integer> roots = new ArrayList<>();

    final Encoder.Purpose purpose;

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
        Manifest manifest;
        Snapshot snapshot;
    }

    /**
     * Encodes the task with stand-ins, which keep the driver's order of any hash table. If the task could tell them
     * from the originals, it is encoded again with exact copies.
     */
    static Shipment of(Pass<?> pass, Map<Object, Object> standIns)
            throws IOException, ReflectiveOperationException {
        Shipment shipment = new Shipment(pass, standIns, Encoder.Purpose.INPUT);
        if (shipment.code.seesStandIns()) {
            shipment = new Shipment(pass, standIns, Encoder.Purpose.EXACT_INPUT);
        }
        shipment.check(shipment.inputs);
        return shipment;
    }

    private void check(List<Input> all) {
        code.check();
        Predicate<Object> isShipped = object -> all.stream().anyMatch(input -> input.numbers.containsKey(object));
        boolean keySets = code.callsLibrary("keySet");
        boolean entries = code.callsLibrary("entrySet")
                && all.stream().flatMap(input -> input.manifest.classes.stream())
                .anyMatch(Map.Entry.class::isAssignableFrom);
        // A map's copy makes a key set and entries of its own, which are not == to the copies of the original's. A
        // wrapper makes new entries each time.
        if ((keySets || entries) && all.stream().flatMap(input -> input.objects.stream())
                .filter(object -> object instanceof Map && Classes.inJdk(object.getClass()))
                .map(object -> (Map<?, ?>) object)
                .anyMatch(map -> keySets && isShipped.test(map.keySet())
                        || entries && !Serialized.isWrapper(map.getClass())
                        && map.entrySet().stream().anyMatch(isShipped))) {
            throw new GuardFailed("the loop asks a map for its keys or entries, and has some of them already");
        }
    }

    private Shipment(Pass<?> pass, Map<Object, Object> standIns, Encoder.Purpose purpose)
            throws IOException, ReflectiveOperationException {
        Task<?> task = pass.task;
        this.distributed = Partitions.listOf(pass.slicing.source);
        this.standIns = standIns;
        this.purpose = purpose;
        code = new TaskCode(task.getClass().getClassLoader(), distributed != null);
        List<Field> fields = new ArrayList<>();
        List<Field> fixedFields = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        for (String name : new LinkedHashSet<>(pass.declared.statics)) {
            Field field = ProgramClasses.findStatic(name, pass.declared.anchor.getClassLoader());
            if (field != null) {
                boolean isFixed = distributed != null || field.getDeclaringClass().isInterface();
                code.addStatic(field, isFixed);
                (isFixed ? fixed : statics).add(name);
                (isFixed ? fixedFields : fields).add(field);
            }
        }
        for (Field field : fields) {
            values.add(field.get(null));
        }
        if (!fixed.isEmpty()) {
            inputs.add(input(new Input(), encodeFixed(fixedFields, purpose)));
        }
        List<Object> large = new ArrayList<>(values);
        if (Classes.isLambda(task.getClass())) {
            large.addAll(Encoder.captured(Encoder.serialForm(task)));
        }
        // A later shipment must not reuse an input that has a stand-in.
        large.removeIf(value -> length(value) < SMALL || !standIns.isEmpty());
        // The largest come first, because an input must be sent again whenever one that it refers to changes.
        large.sort(Comparator.comparingLong(value -> -length(value)));
        addLarge(pass.trace.fragment(), large);
        for (int i = 0; i < fields.size(); i++) {
            roots.add(add(fields.get(i), values.get(i)));
        }
        roots.add(add(null, task));
        for (Input input : inputs) {
            code.addInput(input.manifest);
        }
        addEnums();
    }

    /** The task may reach a constant by its name or through {@code values()}, and must see the driver's state in it. */
    private void addEnums() throws IOException, ReflectiveOperationException {
        Set<Class<?>> added = new HashSet<>();
        for (Class<?> type = code.unshippedEnum(); type != null && added.add(type); type = code.unshippedEnum()) {
            // Asking for the constants initialises the class.
            if (!ProgramClasses.startsUnseen(type)) {
                Initialised.require(type, type.getName());
            }
            code.addInput(inputs.get(add(null, type.getEnumConstants())).manifest);
        }
    }

    static Encoder encodeFixed(List<Field> fields, Encoder.Purpose purpose)
            throws IOException, ReflectiveOperationException {
        Encoder encoder = new Encoder((object, out) -> false, purpose, 0);
        for (Field field : fields) {
            encoder.writeInitialised(field, field.get(null));
        }
        return encoder;
    }

    /** An input for one slice alone. It may refer to the others, and none refers to it. */
    Input beside(Object value) throws IOException, ReflectiveOperationException {
        Input input = encode(null, value);
        code.addInput(input.manifest);
        List<Input> all = new ArrayList<>(inputs);
        all.add(input);
        check(all);
        return input;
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

    /**
     * Makes an input of each large value, and reuses those that are unchanged. All reused inputs come from one earlier
     * shipment, since inputs of two shipments could each hold a copy of the same object.
     */
    private void addLarge(String fragment, List<Object> large) throws IOException, ReflectiveOperationException {
        if (large.isEmpty()) {
            return;
        }
        for (Input input : latestWith(large.get(0))) {
            if (large.stream().anyMatch(value -> value == input.root) && inputs.containsAll(input.referred)
                    && fits(input) && input.snapshot != null && input.snapshot.unchanged()) {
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

    /**
     * Whether an earlier input can be reused. It must hold no copy of a fixed static's object, and no stand-in that
     * this task could notice.
     */
    private boolean fits(Input earlier) {
        return (fixed.isEmpty() || inputs.get(0).objects.stream().noneMatch(earlier.numbers::containsKey))
                && (purpose == Encoder.Purpose.INPUT || earlier.manifest.standIns.isEmpty());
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

    /**
     * The size of an array or a collection, and 0 for anything else. Counting a range of a tree would compare keys, so
     * a range counts as empty, as does a wrapper that may hide one.
     */
    private static long length(Object value) {
        if (value != null && value.getClass().isArray()) {
            return Array.getLength(value);
        }
        if (value instanceof SortedSet && CollectionKind.of(value, true) == null) {
            return 0;
        }
        if (value == null || !(Jdk.keepsSize(value) || value instanceof List && Jdk.isIterable(value))) {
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
        }, purpose, value instanceof Object[] || value instanceof Collection
                ? (int) Math.min(2 * length(value), 1 << 24) : 0);
        encoder.distributed = distributed;
        encoder.standIns = standIns;
        if (field == null) {
            // The program reaches this value only through another input, which then notes it as exposed.
            encoder.writeHidden(value);
        } else {
            encoder.writeInitialised(field, value);
        }
        input.root = value;
        return input(input, encoder);
    }

    /** Completes an input from what its encoder wrote. */
    private Input input(Input input, Encoder encoder) throws IOException {
        Wire out = new Wire().number(input.referred.size());
        for (Input earlier : input.referred) {
            out.text(earlier.digest);
        }
        input.bytes = out.followedBy(encoder.out);
        input.digest = digest(input.bytes);
        // Two equal values are still two objects, so they need different names.
        while (bytes().containsKey(input.digest)) {
            input.digest += "_";
        }
        input.objects = encoder.objects;
        input.numbers = encoder.numbers;
        input.manifest = encoder.manifest;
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
