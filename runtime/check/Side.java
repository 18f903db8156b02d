package casper.check;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One method of the original or of the translation. Every call starts from the program's initial state. */
final class Side {
    private static final ByteArrayOutputStream PRINTED = new ByteArrayOutputStream();
    private static final PrintStream OUT = new PrintStream(PRINTED, true, StandardCharsets.UTF_8);

    private final Request request;
    private final Request.Subject subject;
    private final List<Path> folders;
    private final String signature;

    /** The classes that the method's file names. Their static fields are part of the input and of the result. */
    private final List<String> mentioned;

    private final Map<Field, Object> statics = new LinkedHashMap<>();
    private Program program;
    private Executable method;
    private List<Node> initial;

    /** The state may have changed in a way that assigning the static fields does not undo. */
    private boolean stale = true;

    Side(Request request, Request.Subject subject, List<Path> folders, String signature) {
        this.request = request;
        this.subject = subject;
        this.folders = folders;
        this.signature = signature;
        Set<String> words = subject.literals().words;
        mentioned = request.classes.stream()
                .filter(name -> words.containsAll(List.of(name.substring(name.lastIndexOf('.') + 1).split("\\$")))).toList();
    }

    static Stream<Executable> overloads(Class<?> type, Request.Subject subject) {
        Executable[] all = subject.method().equals("<init>") ? type.getDeclaredConstructors() : type.getDeclaredMethods();
        return Arrays.stream(all).filter(it -> !it.isSynthetic())
                .filter(it -> it instanceof Constructor || it.getName().equals(subject.method()))
                .sorted(Comparator.comparing(Executable::toString));
    }

    /** What the method is given. */
    List<Node> describe(Tape tape) throws IOException, ReflectiveOperationException {
        List<Node> given = state(new Snapshot(prepare()), build(tape));
        restore();
        return given;
    }

    /** All that a caller could observe afterwards. The last node is the result or the exception. */
    List<Node> call(Tape tape) throws IOException, ReflectiveOperationException {
        Snapshot snapshot = new Snapshot(prepare());
        Map<String, Object> given = build(tape);
        Object[] arguments = given.entrySet().stream().filter(it -> !it.getKey().equals("this")).map(Map.Entry::getValue).toArray();
        Object result;
        String ending = "returns";
        try {
            result = method instanceof Method it ? it.invoke(given.get("this"), arguments)
                    : ((Constructor<?>) method).newInstance(arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof VirtualMachineError || e.getCause() instanceof Confinement.Refused) {
                throw (Error) e.getCause();
            }
            result = e.getCause();
            ending = "throws";
        }
        List<Node> nodes = state(snapshot, given);
        nodes.add(snapshot.of("what it prints", PRINTED.toString(StandardCharsets.UTF_8)));
        nodes.add(new Node("the outcome", ending, null, List.of(snapshot.of("", result))));
        restore();
        return nodes;
    }

    private Program prepare() throws IOException, ReflectiveOperationException {
        System.setOut(OUT);
        System.setErr(OUT);
        if (stale) {
            load();
        }
        stale = true;
        Thread.currentThread().setContextClassLoader(program);
        List<Path> files = new ArrayList<>(files());
        files.sort(Comparator.reverseOrder());
        for (Path file : files) {
            Files.delete(file);
        }
        PRINTED.reset();
        return program;
    }

    private void load() throws ReflectiveOperationException {
        program = new Program(folders, request.classes);
        Class<?> owner = Class.forName(subject.owner(), true, program);
        method = overloads(owner, subject).filter(it -> it.toString().equals(signature)).findFirst()
                .orElseThrow(() -> new NoSuchMethodException(signature));
        method.setAccessible(true);
        statics.clear();
        for (String name : mentioned) {
            Class<?> type = program.load(name, true);
            for (Field field : type == null ? List.<Field>of() : program.fields(type, true)) {
                statics.put(field, field.get(null));
            }
        }
        initial = staticState(new Snapshot(program));
    }

    private Map<String, Object> build(Tape tape) throws IllegalAccessException {
        Inputs inputs = new Inputs(tape, program, subject.literals().opensFiles(), request.records);
        Map<String, Object> given = new LinkedHashMap<>();
        if (method instanceof Method && !Modifier.isStatic(method.getModifiers())) {
            Object receiver = inputs.fresh(method.getDeclaringClass(), 0);
            if (receiver == null) {
                throw new Inputs.Unbuildable("no class extends " + subject.owner());
            }
            given.put("this", receiver);
        }
        Object[] arguments = inputs.arguments(method, 0);
        for (int i = 0; i < arguments.length; i++) {
            given.put(method.getParameters()[i].getName(), arguments[i]);
        }
        for (Field field : statics.keySet()) {
            boolean isConstant = Modifier.isFinal(field.getModifiers()) && field.getName().chars().noneMatch(Character::isLowerCase);
            if (!isConstant && subject.literals().words.contains(field.getName())) {
                inputs.vary(null, field, 0);
            }
        }
        return given;
    }

    private List<Node> state(Snapshot snapshot, Map<String, Object> given) throws IOException, IllegalAccessException {
        List<Node> nodes = new ArrayList<>();
        given.forEach((name, value) -> nodes.add(snapshot.of(name, value)));
        nodes.addAll(staticState(snapshot));
        List<Node> files = new ArrayList<>();
        for (Path file : files()) {
            String text = Files.isRegularFile(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "";
            files.add(Node.leaf("." + file.normalize(), "String", text));
        }
        nodes.add(new Node("the working folder", "files", null, files));
        return nodes;
    }

    private List<Node> staticState(Snapshot snapshot) throws IllegalAccessException {
        List<Node> nodes = new ArrayList<>();
        for (Field field : statics.keySet()) {
            nodes.add(snapshot.of(field.getDeclaringClass().getSimpleName() + "." + field.getName(), field.get(null)));
        }
        return nodes;
    }

    /** Whether the node is that of a static field that still has its initial value. */
    boolean isInitial(Node node) {
        return initial.contains(node);
    }

    private void restore() throws IllegalAccessException {
        for (Map.Entry<Field, Object> field : statics.entrySet()) {
            if (!Modifier.isFinal(field.getKey().getModifiers())) {
                field.getKey().set(null, field.getValue());
            }
        }
        stale = !staticState(new Snapshot(program)).equals(initial);
    }

    /** What is in the working folder, which Casper made for this run. */
    private static List<Path> files() throws IOException {
        if (new File(".").list().length == 0) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(Path.of("."))) {
            return files.skip(1).sorted().toList();
        }
    }
}
