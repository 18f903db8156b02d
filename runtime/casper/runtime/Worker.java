package casper.runtime;

import casper.runtime.Wire.Tag;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A worker JVM's state for the current job: the decoded inputs, shared by its tasks, and the statics that they set. */
final class Worker {
    /** An input that this many jobs in a row did not use is dropped. An iteration may have several. */
    private static final int KEPT_JOBS = 8;

    private static final Map<String, SoftReference<Input>> CACHE = new HashMap<>();

    private static ProgramLoader programLoader;
    private static UUID loadersDriver;
    private static Worker current;
    private static int runningTasks;

    private final ShippedWork work;
    private final ClassLoader loader;
    private final List<Input> inputs = new ArrayList<>();

    private static final class Input {
        final List<Input> referred = new ArrayList<>();
        String digest;
        ClassLoader loader;
        List<Object> objects;
        List<Assignment> assignments;
        Object root;
        long lastJob;
        private Numbering numbers;

        synchronized Numbering numbers() {
            if (numbers == null) {
                numbers = new Numbering(objects);
            }
            return numbers;
        }
    }

    private Worker(ShippedWork work, ClassLoader loader) {
        this.work = work;
        this.loader = loader;
    }

    /** Starts a task. Unless it throws, {@link #leave} must follow. */
    static synchronized Worker enter(ShippedWork work, Work.Context context) throws IOException {
        work.platform.requireHere();
        while (runningTasks > 0 && !isCurrent(work)) {
            // The tasks of an earlier job are being killed.
            try {
                Worker.class.wait(Background.POLL_MS);
            } catch (InterruptedException e) {
                throw new IOException("interrupted", e);
            }
            if (context.killed()) {
                throw new GuardFailed("a task was killed");
            }
        }
        runningTasks++;
        boolean entered = false;
        try {
            if (!isCurrent(work)) {
                current = null;
                current = new Worker(work, loader(work)).load(context);
            }
            entered = true;
            return current;
        } finally {
            if (!entered) {
                leave();
            }
        }
    }

    static synchronized void leave() {
        if (--runningTasks == 0) {
            Worker.class.notifyAll();
        }
    }

    private static boolean isCurrent(ShippedWork work) {
        return current != null && current.work.job == work.job && current.work.driver.equals(work.driver);
    }

    private static ClassLoader loader(ShippedWork work) {
        ClassLoader engines = Thread.currentThread().getContextClassLoader();
        if (work.partitioned) {
            return engines;
        }
        if (programLoader == null || programLoader.getParent() != engines || !work.driver.equals(loadersDriver)) {
            programLoader = new ProgramLoader(engines);
            loadersDriver = work.driver;
        }
        if (!programLoader.repeat(work.initialisers)) {
            programLoader = programLoader.renewed();
        }
        return programLoader;
    }

    private Worker load(Work.Context context) throws IOException {
        CACHE.values().removeIf(reference -> {
            Input input = reference.get();
            return input == null || input.lastJob < work.job - KEPT_JOBS;
        });
        for (String digest : work.digests) {
            if (inputs.isEmpty() && work.fixed.length > 0) {
                byte[] bytes = context.input(digest);
                inputs.add(ShippedJob.coding(() -> adoptFixed(digest, bytes)));
                continue;
            }
            Input input = CACHE.containsKey(digest) ? CACHE.get(digest).get() : null;
            if (input == null || input.loader != loader || !inputs.containsAll(input.referred)) {
                byte[] bytes = context.input(digest);
                input = ShippedJob.coding(() -> decode(digest, bytes));
                CACHE.put(digest, new SoftReference<>(input));
            }
            input.lastJob = work.job;
            inputs.add(input);
        }
        return ShippedJob.coding(this::assign);
    }

    /** The objects of statics that encode as the driver's do are as good as copies, and are numbered alike. */
    private Input adoptFixed(String digest, byte[] bytes) throws IOException, ReflectiveOperationException {
        List<Field> fields = new ArrayList<>();
        for (String name : work.fixed) {
            fields.add(Assignment.findStatic(name, loader));
        }
        Encoder own = Shipment.encodeFixed(fields, work.purpose);
        if (!Arrays.equals(bytes, new Wire().number(0).followedBy(own.out))) {
            throw new GuardFailed(String.join(" or ", work.fixed).replace('#', '.') + " differs on a worker");
        }
        Input input = new Input();
        input.digest = digest;
        input.objects = own.objects;
        input.assignments = Collections.emptyList();
        return input;
    }

    private Input decode(String digest, byte[] bytes) throws IOException, ReflectiveOperationException {
        Input input = new Input();
        Wire in = new Wire(bytes);
        List<List<Object>> referred = new ArrayList<>();
        for (int n = in.count(); n > 0; n--) {
            String name = in.text();
            for (Input earlier : inputs) {
                if (earlier.digest.equals(name)) {
                    input.referred.add(earlier);
                    referred.add(earlier.objects);
                }
            }
        }
        Decoder decoder = new Decoder(in, referred, loader);
        input.root = decoder.readRoot();
        input.digest = digest;
        input.loader = loader;
        input.objects = decoder.objects;
        input.assignments = decoder.assignments;
        return input;
    }

    private Worker assign() throws ReflectiveOperationException {
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < work.statics.length; i++) {
            Field field = Assignment.findStatic(work.statics[i], loader);
            // One class's initialiser may write to another's fields, so all of them run first.
            Class.forName(field.getDeclaringClass().getName(), true, loader);
            assignments.add(new Assignment(field, null, inputs.get(work.roots[i]).root));
        }
        for (Map.Entry<String, Boolean> type : work.assertionsDisabled.entrySet()) {
            assignments.add(new Assignment(Assignment.findStatic(type.getKey() + "#" + Initialiser.ASSERTIONS, loader), null, type.getValue()));
        }
        for (Input input : inputs) {
            assignments.addAll(input.assignments);
        }
        for (Assignment assignment : assignments) {
            assignment.apply();
        }
        return this;
    }

    /** This worker as one slice sees it, with that slice's shares as its last input. */
    Worker with(String digest, Work.Context context) throws IOException {
        byte[] bytes = context.input(digest);
        Worker own = new Worker(work, loader);
        own.inputs.addAll(inputs);
        own.inputs.add(ShippedJob.coding(() -> decode(digest, bytes)));
        return own;
    }

    /** Null unless {@link #with} made this worker. */
    Share[] shares() {
        return inputs.size() > work.digests.length ? (Share[]) inputs.get(work.digests.length).root : null;
    }

    Task<?> task() {
        return (Task<?>) inputs.get(work.roots[work.statics.length]).root;
    }

    /** Reads what {@link #encode} wrote on another worker of this job. */
    Object decode(byte[] bytes) throws IOException, ReflectiveOperationException {
        List<List<Object>> objects = new ArrayList<>();
        for (Input input : inputs) {
            objects.add(input.objects);
        }
        return new Decoder(bytes, objects, loader).readRoot();
    }

    /** An object that came from the driver goes back as a reference to the original. */
    Encoder encode(Object result) throws IOException, ReflectiveOperationException {
        List<Numbering> numbers = new ArrayList<>();
        for (Input input : inputs) {
            numbers.add(input.numbers());
        }
        Encoder encoder = new Encoder((object, out) -> {
            for (int input = 0; input < numbers.size(); input++) {
                Integer number = numbers.get(input).of(object);
                if (number != null) {
                    out.tag(Tag.INPUT).number(input).number(number);
                    return true;
                }
            }
            return false;
        }, Encoder.Purpose.PART, 0);
        encoder.write(result);
        return encoder;
    }
}
