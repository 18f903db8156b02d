package casper.runtime.bytecode;

import casper.runtime.GuardFailed;
import casper.runtime.bytecode.ClassFile.Member;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Jdk;
import casper.runtime.state.Initialised;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The code that a task can run on its inputs. It decides, on the driver, which class initialisers a worker must repeat,
 * and fails a guard if the task could tell a worker's copies from the originals.
 */
public final class TaskCode {
    private final ClassLoader loader;

    /** Whether the task runs on the classes that the engine loaded, whose initialisers run as they are. */
    private final boolean enginesClasses;

    private final CallGraph graph = new CallGraph();
    private final Observations observations = new Observations(graph);
    private final List<Manifest> manifests = new ArrayList<>();
    private final Set<Member> shippedStatics = new HashSet<>();
    private final Set<Class<?>> shippedClasses = new LinkedHashSet<>();
    private final Map<Class<?>, Initialiser> repeated = new LinkedHashMap<>();

    /** The static fields that the worker must build itself. */
    private final Set<Member> unshipped = new LinkedHashSet<>();

    public TaskCode(ClassLoader loader, boolean enginesClasses) {
        this.loader = loader;
        this.enginesClasses = enginesClasses;
    }

    /** @param fixed whether a worker cannot set it */
    public void addStatic(Field field, boolean fixed) {
        graph.classes.add(field.getDeclaringClass());
        shippedStatics.add(member(field));
        if (fixed) {
            unshipped.add(member(field));
        }
    }

    private static Member member(Field field) {
        return ClassFile.of(field.getDeclaringClass()).fields.get(field.getName());
    }

    public void addInput(Manifest manifest) throws ClassNotFoundException {
        manifests.add(manifest);
        for (Class<?> type : manifest.classes) {
            if (!type.isPrimitive() && Class.forName(type.getName(), false, loader) != type) {
                throw new GuardFailed("the loop's class loader has another " + type.getName());
            }
            if (type.isArray()) {
                graph.addArraysOf(type);
            }
            while (type.isArray()) {
                type = type.getComponentType();
            }
            shippedClasses.add(type);
            graph.addInstances(type);
        }
        for (SerializedLambda lambda : manifest.lambdas.values()) {
            graph.addLambda(lambda, loader);
        }
        manifest.workersOwn.stream().filter(field -> Modifier.isStatic(field.getModifiers())).map(TaskCode::member)
                .forEach(unshipped::add);
        do {
            while (graph.step()) {
                continue;
            }
        } while (repeatMore());
    }

    /** Adds the initialisers that build what the task needs and is not sent. Says whether there were any. */
    private boolean repeatMore() {
        graph.reads.stream().filter(field -> Modifier.isStatic(field.flags) && !shippedStatics.contains(field))
                .filter(field -> !field.name.equals(ProgramClasses.ASSERTIONS)).forEach(unshipped::add);
        // The JDK finds an enum's constants by reflection.
        graph.classes.stream().filter(Class::isEnum).flatMap(type -> ClassFile.of(type).fields.values().stream())
                .filter(field -> field.isEnumConstant() || field.isSynthetic() && field.descriptor.startsWith("["))
                .forEach(unshipped::add);
        int before = repeated.size();
        new ArrayList<>(unshipped).forEach(field -> repeat(field.owner.type));
        return repeated.size() > before;
    }

    private void repeat(Class<?> type) {
        if (repeated.containsKey(type)) {
            return;
        }
        repeated.put(type, Initialiser.of(type));
        graph.classes.add(type);
        for (CallGraph statement : repeated.get(type).graphs) {
            graph.classes.addAll(statement.classes);
            statement.instantiated.forEach(graph::addInstances);
            statement.lambdas.forEach(graph::addMethod);
            statement.reads.stream()
                    .filter(field -> Modifier.isStatic(field.flags) && !field.name.equals(ProgramClasses.ASSERTIONS))
                    .forEach(field -> repeat(field.owner.type));
        }
    }

    public boolean seesStandIns() {
        return manifests.stream().flatMap(manifest -> manifest.standIns.stream())
                .anyMatch(pair -> observations.tellsApart(pair.getKey(), pair.getValue()));
    }

    public boolean callsLibrary(String name) {
        return observations.callsLibrary(name);
    }

    public void check() {
        if (seesStandIns()) {
            throw new GuardFailed("the loop asks for the class of a collection that has another on a worker");
        }
        Bytecode reader = observations.readerOfFailedCast();
        if (reader != null && !enginesClasses) {
            throw new GuardFailed(reader.method
                    + " catches and reads exceptions whose messages may name a worker's class loader");
        }
        checkStatics();
        checkResults();
        if (unshippedEnum() != null) {
            throw new GuardFailed("the constants of " + unshippedEnum().getName() + " have state that was not shipped");
        }
        if (observations.showsChanceOrder(shippedClasses)) {
            throw new GuardFailed("the loop may visit a table of its own whose order differs on a worker");
        }
        if (observations.hashesAnyObject()) {
            throw new GuardFailed("the loop may read an identity hash code");
        }
        for (Manifest manifest : manifests) {
            manifest.workersOwn.forEach(field -> checkDefaults(field.getDeclaringClass(), new HashSet<>()));
            checkOmitted(manifest);
            checkPrinted(manifest);
            checkTables(manifest);
        }
    }

    private void checkStatics() {
        for (Member field : unshipped) {
            if (!Initialiser.of(field.owner.type).builds(field)) {
                throw new GuardFailed(field
                        + " cannot be shipped, and a worker cannot build it without repeating an effect");
            }
            if (!Modifier.isFinal(field.flags) && !shippedStatics.contains(field)) {
                throw new GuardFailed(field + " may have changed, and was not shipped");
            }
            if (!shippedStatics.contains(field) && !field.isEnumConstant() && !field.isSynthetic()) {
                checkDefaults(field.owner.type, new HashSet<>());
            }
        }
        for (Class<?> type : graph.classes) {
            if (enginesClasses && !Initialiser.of(type).whole) {
                throw new GuardFailed("the initialiser of " + type.getName() + " would run again on a worker");
            }
            if (enginesClasses && ClassFile.of(type).isRecord && shippedClasses.contains(type)
                    && !constructsQuietly(type)) {
                throw new GuardFailed("the constructor of " + type.getName() + " would run again on a worker");
            }
        }
    }

    /**
     * Fails if this class's initialiser may read the default locale or time zone. They may have changed since the
     * driver ran it, so the worker could build other values.
     */
    private void checkDefaults(Class<?> type, Set<Class<?>> seen) {
        if (!seen.add(type)) {
            return;
        }
        // A constant's body is built by its enum's initialiser.
        Class<?> owner = type.getSuperclass() != null && type.getSuperclass().isEnum() ? type.getSuperclass() : type;
        for (CallGraph statement : Initialiser.of(owner).graphs) {
            if (statement.uses.stream().anyMatch(JdkCalls::hidesDefaults)) {
                throw new GuardFailed("the initialiser of " + owner.getName()
                        + " may have read another default locale or time zone");
            }
            statement.reads.stream().filter(field -> Modifier.isStatic(field.flags))
                    .forEach(field -> checkDefaults(field.owner.type, seen));
        }
    }

    private Effects ofConstructors(Class<?> record) {
        return Effects.ofConstructors(record, graph.instantiated, lambdaFields());
    }

    private Effects ofKeys(Set<Class<?>> keys) {
        return Effects.ofKeys(keys, graph.instantiated, lambdaFields());
    }

    /**
     * The fields that may hold a lambda. No lambda of the program's is copied, so these are among the fields that the
     * worker builds itself.
     */
    private Set<Member> lambdaFields() {
        Set<Member> fields = new HashSet<>(unshipped);
        fields.removeIf(field -> shippedStatics.contains(field) || field.isEnumConstant() || field.isSynthetic());
        manifests.forEach(manifest -> manifest.workersOwn.forEach(field -> fields.add(member(field))));
        fields.removeIf(field -> Initialiser.IMMUTABLE.contains(field.descriptor));
        return fields;
    }

    /**
     * Whether the record's constructor can run again unnoticed. Only a constructor can copy a record whose fields are
     * final.
     */
    private boolean constructsQuietly(Class<?> record) {
        return ofConstructors(record).areNoneWithout(Collections.emptySet());
    }

    /**
     * Fails if decoding the results could have effects, since the driver builds each record and fills each table that
     * the task returns.
     */
    private void checkResults() {
        for (Bytecode code : graph.methods) {
            Class<?> type = code.method.owner.type;
            if (code.method.owner.isRecord && code.method.name.equals("<init>") && !ofConstructors(type).areNone()) {
                throw new GuardFailed("the constructor of " + type.getName()
                        + " may change an object, and would run again on the driver");
            }
        }
        if (observations.makesKeyed() && !ofKeys(graph.instantiated).areNone()) {
            throw new GuardFailed("the loop makes a table, and hashing or comparing keys may change an object");
        }
    }

    /** An enum whose constants' fields the task reads although no input has a constant, or null. */
    public Class<?> unshippedEnum() {
        for (Member field : graph.reads) {
            Class<?> type = field.owner.type.isEnum() ? field.owner.type : field.owner.type.getSuperclass();
            if (!Modifier.isStatic(field.flags) && type != null && type.isEnum()
                    && manifests.stream().noneMatch(manifest -> manifest.enums.contains(type))) {
                return type;
            }
        }
        return null;
    }

    private void checkPrinted(Manifest manifest) {
        Set<Class<?>> exposed = new HashSet<>(manifest.exposed);
        manifest.arrays.forEach((field, types) -> {
            if (graph.passedOn.contains(member(field))) {
                exposed.addAll(types);
            }
        });
        for (Class<?> type : exposed) {
            if (observations.printsAddress(type)) {
                throw new GuardFailed("the loop may print the identity hash code of a " + type.getTypeName());
            }
        }
    }

    private void checkOmitted(Manifest manifest) {
        manifest.omitted.forEach((field, held) -> {
            if (graph.reads.contains(member(field)) || observations.clones()) {
                throw ProgramClasses.unshippable(held);
            }
        });
    }

    /**
     * Fails unless a worker can fill an input's tables unnoticed. It does so before it has the statics, and whether or
     * not the loop looks anything up.
     */
    private void checkTables(Manifest manifest) {
        if (manifest.keysCallProgram() && !ofKeys(shippedClasses).areNoneWithout(shippedStatics)) {
            throw new GuardFailed(
                    "a table's keys are hashed or compared by code that changes an object or uses more than the keys");
        }
        if (manifest.keysCallProgram() && observations.hashesKeysByAddress(reachableClasses())) {
            throw new GuardFailed("a table's keys may be hashed with an identity hash code");
        }
        if (!manifest.findsKeys && !manifest.keyed.stream().allMatch(Jdk::findsKeys)) {
            throw new GuardFailed("a key has changed since it was put in a table");
        }
        manifest.findsKeys = true;
    }

    /** The classes of the driver's objects that the program's code can get at on a worker. */
    private Set<Class<?>> reachableClasses() {
        Set<Class<?>> classes = new HashSet<>();
        for (Manifest manifest : manifests) {
            classes.addAll(manifest.exposed);
            manifest.arrays.values().forEach(classes::addAll);
        }
        classes.removeIf(type -> Classes.isLambda(type) || Classes.isSupport(type.getName()));
        graph.classes.stream().filter(Class::isEnum).forEach(classes::add);
        return classes;
    }

    public boolean readsDefaults() {
        return shippedClasses.stream().anyMatch(Date.class::isAssignableFrom)
                || graph.uses.stream().anyMatch(JdkCalls::readsDefaults)
                || repeated.values().stream().flatMap(initialiser -> initialiser.graphs.stream())
                        .flatMap(statement -> statement.uses.stream()).anyMatch(JdkCalls::readsDefaults);
    }

    public HashMap<String, byte[]> initialisers() {
        HashMap<String, byte[]> replacements = new HashMap<>();
        repeated.forEach((type, initialiser) -> replacements.put(type.getName(), initialiser.replacement()));
        return replacements;
    }

    public HashMap<String, Boolean> assertionsDisabled() {
        HashMap<String, Boolean> disabled = new HashMap<>();
        graph.reads.stream().filter(field -> field.name.equals(ProgramClasses.ASSERTIONS))
                .forEach(field -> disabled.put(field.owner.type.getName(), skipsAssertions(field.owner.type)));
        return disabled;
    }

    /** A class keeps the setting that held when it was initialised. */
    private boolean skipsAssertions(Class<?> type) {
        if (Initialised.is(type)) {
            try {
                return ProgramClasses.findStatic(type.getName() + "#" + ProgramClasses.ASSERTIONS, loader)
                        .getBoolean(null);
            } catch (ReflectiveOperationException e) {
                throw new GuardFailed("cannot tell whether " + type.getName() + " checks its assertions");
            }
        }
        Class<?> outermost = type;
        while (outermost.getEnclosingClass() != null) {
            outermost = outermost.getEnclosingClass();
        }
        return !outermost.desiredAssertionStatus();
    }

    /** The program's classes that a worker needs. */
    public Set<Class<?>> classes() {
        return graph.classes;
    }
}
