package casper.runtime.bytecode;

import casper.runtime.bytecode.Bytecode.Instruction;
import casper.runtime.bytecode.CallGraph.Use;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Tells whether the code that runs during copying has effects. Copying a table runs its keys' methods, and copying a
 * record runs its constructor. The loop makes neither call, so such code must change no object and no static field. In
 * doubt, it is taken to change one.
 */
final class Effects {
    /** What filling a table calls. */
    private static final List<String> KEY_METHODS = Arrays.asList("hashCode()I", "equals(Ljava/lang/Object;)Z",
            "compareTo(Ljava/lang/Object;)I", "compare(Ljava/lang/Object;Ljava/lang/Object;)I");

    /** The JDK may call any of its own methods on an object of the program's that is one of these. */
    private static final List<Class<?>> READ_BY_THE_JDK =
            Arrays.asList(Iterable.class, Map.class, Map.Entry.class, CharSequence.class, Number.class);

    private static final String WITHOUT_CALLBACKS =
            "<init>\\(\\)V|requireNonNull\\(Ljava/lang/Object;(Ljava/lang/String;)?\\).*";

    private final CallGraph graph = new CallGraph();

    private final Collection<ClassFile.Member> lambdaFields;

    /**
     * @param instantiated the program's classes that have instances
     * @param lambdaFields the fields that may hold a lambda made elsewhere, whose body the graph would miss
     */
    private Effects(Collection<Class<?>> instantiated, Collection<ClassFile.Member> lambdaFields) {
        this.lambdaFields = lambdaFields;
        graph.instantiated.addAll(instantiated);
    }

    static Effects ofKeys(
            Collection<Class<?>> keys, Collection<Class<?>> instantiated, Collection<ClassFile.Member> lambdaFields) {
        Effects effects = new Effects(instantiated, lambdaFields);
        keys.forEach(effects::addKeyMethods);
        return effects;
    }

    static Effects ofConstructors(
            Class<?> type, Collection<Class<?>> instantiated, Collection<ClassFile.Member> lambdaFields) {
        Effects effects = new Effects(instantiated, lambdaFields);
        ClassFile.of(type).methods.values().stream().filter(method -> method.name.equals("<init>"))
                .forEach(effects.graph::addMethod);
        return effects;
    }

    private void addKeyMethods(Class<?> type) {
        KEY_METHODS.forEach(method -> graph.addMethod(type, method));
    }

    boolean areNone() {
        int checked = 0;
        while (graph.step()) {
            for (; checked < graph.uses.size(); checked++) {
                Use use = graph.uses.get(checked);
                if (!JdkCalls.changesNothing(use)) {
                    return false;
                }
                addCallbacks(use);
            }
        }
        return graph.staticWrites.isEmpty()
                && graph.fieldWrites.stream().allMatch(field -> Modifier.isFinal(field.flags))
                && graph.methods.stream().noneMatch(Effects::changesArray)
                && Collections.disjoint(graph.reads, lambdaFields)
                && graph.classes.stream().allMatch(Initialiser::startsUnseen);
    }

    /** A worker's enum constants outlive a job, and may still have an earlier job's state while a table is filled. */
    private static boolean isEnumState(ClassFile.Member field) {
        return Enum.class.isAssignableFrom(field.owner.type) && !Modifier.isStatic(field.flags)
                && !(Modifier.isFinal(field.flags) && Initialiser.IMMUTABLE.contains(field.descriptor));
    }

    /** Whether the code also gives the same results on a worker that has not been sent these static fields yet. */
    boolean areNoneWithout(Collection<ClassFile.Member> statics) {
        return areNone() && Initialiser.isRepeatable(graph, field -> false, field -> false)
                && Collections.disjoint(graph.reads, statics)
                && graph.reads.stream().noneMatch(Effects::isEnumState);
    }

    /** Adds the program's methods that one of the JDK's may call. */
    private void addCallbacks(Use use) {
        if (use.library == null || JdkCalls.isOfValue(use) || use.target.signature().matches(WITHOUT_CALLBACKS)) {
            return;
        }
        for (Class<?> type : graph.instantiated.toArray(new Class<?>[0])) {
            addKeyMethods(type);
            if (Observations.prints(use)) {
                graph.addMethod(type, "toString()Ljava/lang/String;");
            }
            if (READ_BY_THE_JDK.stream().anyMatch(above -> above.isAssignableFrom(type))) {
                graph.addOverriders(type);
            }
        }
    }

    /**
     * Whether the method may store into an array that it has not just made. The stores that fill a new array, as in
     * {@code Objects.hash(a, b)}, are recognised because each starts by duplicating the array.
     */
    private static boolean changesArray(Bytecode code) {
        List<Instruction> all = code.instructions;
        int stores = 0;
        for (int i = 0; i < all.size(); i++) {
            int opcode = all.get(i).opcode;
            boolean isStore = opcode >= Bytecode.IASTORE && opcode <= Bytecode.SASTORE;
            boolean fillsNext = (opcode == Bytecode.ANEWARRAY || opcode == Bytecode.AASTORE)
                    && all.get(i + 1).opcode == Bytecode.DUP && all.get(i + 2).pushesInt();
            stores += (isStore ? 1 : 0) - (fillsNext ? 1 : 0);
        }
        return stores != 0;
    }
}
