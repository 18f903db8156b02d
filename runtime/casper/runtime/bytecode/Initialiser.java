package casper.runtime.bytecode;

import casper.runtime.GuardFailed;
import casper.runtime.bytecode.Bytecode.Instruction;
import casper.runtime.bytecode.ClassFile.Member;
import casper.runtime.bytecode.ClassFile.Reference;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Names;
import casper.runtime.state.Initialised;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The part of a class initialiser that a worker may repeat, because nobody can see it run and it builds the same
 * values. Most static fields are shipped, and need none of it. Enum constants, an interface's fields, lambdas and
 * formatters do.
 *
 * <pre>
 * static final Logger LOG = Logger.getLogger("app");                          // left out
 * static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("dd/MM");  // repeated
 * </pre>
 */
final class Initialiser {
    /** The types of the final fields that an initialiser can read without seeing or making a change. */
    static final Set<String> IMMUTABLE = Names.of("", "Z B S C I J F D", "Ljava/", "lang/String;"
            + " math/BigDecimal; math/BigInteger; util/Locale; util/regex/Pattern; time/ZoneId; time/ZoneOffset;"
            + " time/format/DateTimeFormatter;");

    /** The classes that this thread is examining. A worker does not repeat initialisers that need each other. */
    private static final ThreadLocal<Set<Class<?>>> OPEN = ThreadLocal.withInitial(HashSet::new);

    private static final ClassValue<Initialiser> ALL = new ClassValue<Initialiser>() {
        @Override
        protected Initialiser computeValue(Class<?> type) {
            OPEN.get().add(type);
            try {
                return new Initialiser(ClassFile.of(type));
            } finally {
                OPEN.get().remove(type);
            }
        }
    };

    /** Whether a worker runs the whole initialiser, and not only some of its statements. */
    final boolean whole;

    /** What the repeated statements can run. */
    final List<CallGraph> graphs = new ArrayList<>();

    private final ClassFile file;
    private final Set<Member> built = new HashSet<>();
    private final ByteArrayOutputStream statements = new ByteArrayOutputStream();

    private Initialiser(ClassFile file) {
        this.file = file;
        Member method = file.methods.get(ClassFile.INITIALISER);
        Bytecode code = method == null ? null : new Bytecode(method);
        whole = code == null
                || keep(code, 0, code.instructions.size(), field -> field.owner == file, field -> field.owner == file);
        if (!whole) {
            keepStatements(code);
        }
    }

    static Initialiser of(Class<?> type) {
        return ALL.get(type);
    }

    /**
     * Whether the class is initialised already, or initialising it and the classes that it needs has no visible effect.
     */
    static boolean startsUnseen(Class<?> type) {
        return startsUnseen(type, new HashSet<>());
    }

    private static boolean startsUnseen(Class<?> type, Set<Class<?>> seen) {
        if (CallGraph.inLibrary(type) || !seen.add(type) || Initialised.is(type)) {
            return true;
        }
        Stream<Class<?>> used = of(type).graphs.stream().flatMap(graph -> graph.classes.stream());
        return of(type).whole && Stream.concat(Classes.supertypes(type).stream(), used)
                .allMatch(other -> startsUnseen(other, seen));
    }

    /** Whether a worker that repeats this gets the field's first value. */
    boolean builds(Member field) {
        return whole || built.contains(field);
    }

    /** The instructions that replace the initialiser's, or null if it stays as it is. */
    byte[] replacement() {
        return whole ? null : statements.toByteArray();
    }

    /** Keeps the assignments to final fields that no branch or {@code try} touches. */
    private void keepStatements(Bytecode code) {
        int from = 0;
        for (int to = 1; to <= code.instructions.size(); to++) {
            Instruction last = code.instructions.get(to - 1);
            if (endsStatement(code, to - 1)) {
                Member field = last.opcode == Bytecode.PUTSTATIC ? assigned(last) : null;
                if (field != null && isStraight(code, from, to)
                        && keep(code, from, to,
                                read -> built.contains(read) && isImmutable(read, file), field::equals)) {
                    int start = code.instructions.get(from).start;
                    statements.write(file.bytes, start, last.end - start);
                    built.add(field);
                }
                from = to;
            }
        }
    }

    private Member assigned(Instruction store) {
        Reference target = file.reference(store.constant);
        Member field = target.owner.equals(file.type.getName()) ? file.fields.get(target.name) : null;
        return field != null && Modifier.isFinal(field.flags) ? field : null;
    }

    private boolean endsStatement(Bytecode code, int index) {
        Instruction instruction = code.instructions.get(index);
        if (instruction.opcode == Bytecode.PUTSTATIC) {
            // In a chain of assignments the value stays on the stack.
            int before = code.instructions.get(index - 1).opcode;
            return before < Bytecode.DUP || before > Bytecode.DUP2_X2;
        }
        if (instruction.opcode == Bytecode.POP) {
            // The compiler's own null checks stand inside expressions.
            return calls(code.instructions.get(index - 1), "(?!requireNonNull\\(|getClass\\()[^<].*");
        }
        return calls(instruction, "[^<].*\\)V");
    }

    private boolean calls(Instruction instruction, String signature) {
        return instruction.opcode >= Bytecode.INVOKEVIRTUAL && instruction.opcode <= Bytecode.INVOKEINTERFACE
                && file.reference(instruction.constant).signature().matches(signature);
    }

    private static boolean isStraight(Bytecode code, int from, int to) {
        int start = code.instructions.get(from).start;
        int end = code.instructions.get(to - 1).end;
        return code.instructions.subList(from, to).stream().allMatch(instruction -> instruction.local < 0)
                && code.jumps.stream().allMatch(jump -> jump.from < start && jump.to <= start
                        || jump.from >= end && jump.to >= end);
    }

    private boolean keep(Bytecode code, int from, int to, Predicate<Member> mayRead, Predicate<Member> mayWrite) {
        CallGraph graph = new CallGraph();
        try {
            graph.addCode(code, from, to);
            return isRepeatable(graph, mayRead, mayWrite) && graphs.add(graph);
        } catch (GuardFailed | LinkageError missingClass) {
            return false;
        }
    }

    /** Completes the graph, unless it shows that running its code again could be seen or could give another result. */
    static boolean isRepeatable(CallGraph graph, Predicate<Member> mayRead, Predicate<Member> mayWrite) {
        int checked = 0;
        do {
            if (!graph.uses.subList(checked, graph.uses.size()).stream().allMatch(JdkCalls::isRepeatable)) {
                return false;
            }
            checked = graph.uses.size();
        } while (graph.step());
        return graph.staticWrites.stream().allMatch(mayWrite) && graph.reads.stream()
                .allMatch(field -> !Modifier.isStatic(field.flags) || mayRead.test(field) || isConstant(field));
    }

    private static boolean isConstant(Member field) {
        return field.name.equals(ProgramClasses.ASSERTIONS)
                || isImmutable(field, null) && !OPEN.get().contains(field.owner.type)
                && of(field.owner.type).builds(field);
    }

    /**
     * Whether reading the field always gives the same. That holds for the compiler's own tables. An enum's initialiser
     * may also read its own constants, whatever state they have.
     */
    private static boolean isImmutable(Member field, ClassFile reader) {
        if (field.isEnumConstant()) {
            return field.owner == reader || field.owner.fields.values().stream()
                    .allMatch(state -> Modifier.isStatic(state.flags) || isImmutable(state, null));
        }
        return Modifier.isFinal(field.flags) && (field.isSynthetic() || IMMUTABLE.contains(field.descriptor));
    }
}
