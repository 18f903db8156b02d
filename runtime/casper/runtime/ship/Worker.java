package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.Task;
import casper.runtime.bytecode.ProgramClasses;
import casper.runtime.bytecode.ProgramLoader;
import casper.runtime.job.SliceRunner;
import casper.runtime.schedule.Background;
import casper.runtime.ship.Wire.Tag;
import casper.runtime.shuffle.Share;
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
    /**
     * An input that this many jobs in a row did not use is dropped. One turn of an iterative program may run several
     * jobs.
     */
    private static final int KEPT_JOBS = 8;

    private static final Map<String, SoftReference<Input>> CACHE = new HashMap<>();

    private static ProgramLoader programLoader;
    private static UUID loadersDriver;
    private static Worker current;
    private static int runningTasks;

    private final ShippedRunner runner;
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

    private Worker(ShippedRunner runner, ClassLoader loader) {
        this.runner = runner;
        this.loader = loader;
    }

    /** Starts a task. Unless it throws, {@link #leave} must follow. */
    static synchronized Worker enter(ShippedRunner runner, SliceRunner.Context context) throws IOException {
        runner.platform.requireHere();
        while (runningTasks > 0 && !isCurrent(runner)) {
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
            if (!isCurrent(runner)) {
                current = null;
                current = new Worker(runner, loader(runner)).load(context);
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

    private static boolean isCurrent(ShippedRunner runner) {
        return current != null && current.runner.job == runner.job && current.runner.driver.equals(runner.driver);
    }

    private static ClassLoader loader(ShippedRunner runner) {
        ClassLoader engines = Thread.currentThread().getContextClassLoader();
        if (runner.partitioned) {
            return engines;
        }
        if (programLoader == null || programLoader.getParent() != engines || !runner.driver.equals(loadersDriver)) {
            programLoader = new ProgramLoader(engines);
            loadersDriver = runner.driver;
        }
        if (!programLoader.repeat(runner.initialisers)) {
            programLoader = programLoader.renewed();
        }
        return programLoader;
    }

    private Worker load(SliceRunner.Context context) throws IOException {
        CACHE.values().removeIf(reference -> {
            Input input = reference.get();
            return input == null || input.lastJob < runner.job - KEPT_JOBS;
        });
        for (String digest : runner.digests) {
            if (inputs.isEmpty() && runner.fixed.length > 0) {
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
            input.lastJob = runner.job;
            inputs.add(input);
        }
        return ShippedJob.coding(this::assign);
    }

    /**
     * Takes this worker's own values of the fixed statics as the first input. If they encode as the driver's do, they
     * are as good as copies, and their objects get the same numbers.
     */
    private Input adoptFixed(String digest, byte[] bytes) throws IOException, ReflectiveOperationException {
        List<Field> fields = new ArrayList<>();
        for (String name : runner.fixed) {
            fields.add(ProgramClasses.findStatic(name, loader));
        }
        Encoder own = Shipment.encodeFixed(fields, runner.purpose);
        if (!Arrays.equals(bytes, new Wire().number(0).followedBy(own.out))) {
            throw new GuardFailed(String.join(" or ", runner.fixed).replace('#', '.') + " differs on a worker");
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
        for (int i = 0; i < runner.statics.length; i++) {
            Field field = ProgramClasses.findStatic(runner.statics[i], loader);
            // One class's initialiser may write to another's fields, so all of them run first.
            Class.forName(field.getDeclaringClass().getName(), true, loader);
            assignments.add(new Assignment(field, null, inputs.get(runner.roots[i]).root));
        }
        for (Map.Entry<String, Boolean> type : runner.assertionsDisabled.entrySet()) {
            Field field = ProgramClasses.findStatic(type.getKey() + "#" + ProgramClasses.ASSERTIONS, loader);
            assignments.add(new Assignment(field, null, type.getValue()));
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
    Worker with(String digest, SliceRunner.Context context) throws IOException {
        byte[] bytes = context.input(digest);
        Worker own = new Worker(runner, loader);
        own.inputs.addAll(inputs);
        own.inputs.add(ShippedJob.coding(() -> decode(digest, bytes)));
        return own;
    }

    /** Null unless {@link #with} made this worker. */
    Share[] shares() {
        return inputs.size() > runner.digests.length ? (Share[]) inputs.get(runner.digests.length).root : null;
    }

    Task<?> task() {
        return (Task<?>) inputs.get(runner.roots[runner.statics.length]).root;
    }

    /** Reads what {@link #encode} wrote on another worker of this job. */
    Object decode(byte[] bytes) throws IOException, ReflectiveOperationException {
        List<List<Object>> objects = new ArrayList<>();
        for (Input input : inputs) {
            objects.add(input.objects);
        }
        return new Decoder(bytes, objects, loader).readRoot();
    }

    /** Encodes a result. An object that came from the driver goes back as a reference to the original. */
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
