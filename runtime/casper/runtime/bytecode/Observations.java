package casper.runtime.bytecode;

import casper.runtime.bytecode.Bytecode.Instruction;
import casper.runtime.bytecode.CallGraph.Use;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Names;
import casper.runtime.state.Rehashed;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Whether a task's code could notice each of the ways in which a copy differs from its original. */
final class Observations {
    private static final String GET_CLASS = "getClass()Ljava/lang/Class;";

    private static final Set<String> HASHING = Names.of("", "hashCode hash deepHashCode identityHashCode");

    private static final Set<String> PRINTING = Names.of("", "toString deepToString format formatted makeConcat"
            + " makeConcatWithConstants");

    /** These print an argument of the type {@code Object}. */
    private static final Set<String> PRINTING_OBJECTS = Names.of("", "valueOf append insert print println <init>");

    private static final Set<String> CATCHING_CASTS =
            Names.of("java.lang.", "ClassCastException ArrayStoreException RuntimeException Exception Throwable");

    /**
     * A stand-in throws these where its original does, but with other messages. So does a formatter that is given a
     * stand-in.
     */
    private static final Set<String> CATCHING_READS = Names.of("java.",
            "lang.NullPointerException lang.IndexOutOfBoundsException lang.UnsupportedOperationException"
                    + " util.NoSuchElementException lang.IllegalArgumentException util.IllegalFormatException"
                    + " util.IllegalFormatConversionException");

    /** The JDK's methods that make a hash table, and those of them that make one in a random order. */
    private static final String MAKES_TABLE = "java\\.util\\.((Identity)?Hash(Map|Set)\\.(<init>|newHash...)"
            + "|stream\\.Collectors\\.(toSet|toMap|groupingBy))";
    private static final String MAKES_RANDOM_TABLE = "java\\.util\\.((Set|Map)\\.(of|ofEntries|copyOf)"
            + "|stream\\.Collectors\\.toUnmodifiable(Set|Map))";

    private static final String MAKES_KEYED =
            "java\\.util\\.((\\w*Set|\\w*Map|PriorityQueue)\\.(<init>|new.*|of.*|copyOf|clone)"
                    + "|stream\\.Collectors\\..*)";

    private static final String VISITS_TABLE = "java\\.(util\\.(\\w*Set|\\w*Map|Collection)|lang\\.Iterable)"
            + "\\.(iterator|spliterator|forEach|stream|toArray|toString|keySet|values|entrySet|removeIf|replaceAll)";

    private final CallGraph graph;

    Observations(CallGraph graph) {
        this.graph = graph;
    }

    boolean tellsApart(Class<?> original, Class<?> standIn) {
        Predicate<Class<?>> differs = type -> type.isAssignableFrom(original) != type.isAssignableFrom(standIn);
        return graph.uses.stream().anyMatch(Observations::asksForClass) || readerOf(CATCHING_READS) != null
                || Classes.supertypes(original).stream().filter(differs).map(Class::getName)
                .anyMatch(graph.tested::contains)
                || Classes.supertypes(standIn).stream().filter(differs).map(Class::getName)
                .anyMatch(graph.tested::contains);
    }

    /**
     * Whether the call depends on an object's class. {@code Set.copyOf} and {@code Map.copyOf} do, since they give back
     * an argument that has the right class.
     */
    private static boolean asksForClass(Use use) {
        String name = use.target.name;
        if (use.library == null || use.library.isArray() || !Classes.inJdk(use.library)) {
            return false;
        }
        return name.equals("getClass") ? !comparesOwnClass(use)
                : use.library == Class.class && name.matches("isInstance|cast")
                || name.equals("clone") || name.equals("copyOf") && use.target.owner.matches("java\\.util\\.(Set|Map)");
    }

    /**
     * Whether this call of {@code getClass} gives one of the program's classes, or is only compared with one, as at the
     * start of an {@code equals} method. Neither a stand-in nor its original has such a class.
     */
    private static boolean comparesOwnClass(Use use) {
        Bytecode code = use.code;
        int at = use.index;
        if (code == null || !invokes(code, at, GET_CLASS)) {
            return false;
        }
        boolean followsOwn = at >= 2 && givesOwnClass(code, at - 2)
                && code.instructions.get(at - 1).opcode == Bytecode.ALOAD
                && !code.isTarget(at - 1) && !code.isTarget(at);
        int next = at
                + (code.instructions.get(at + 1).opcode == Bytecode.ALOAD && invokes(code, at + 2, GET_CLASS) ? 2 : 1);
        return givesOwnClass(code, at) || followsOwn && compares(code, at + 1)
                || givesOwnClass(code, next) && compares(code, next + 1);
    }

    /** Whether this instruction is a literal of one of the program's classes, or ends {@code this.getClass()}. */
    private static boolean givesOwnClass(Bytecode code, int index) {
        Instruction instruction = code.instructions.get(index);
        ClassFile file = code.method.owner;
        if (instruction.opcode == Bytecode.LDC || instruction.opcode == Bytecode.LDC_W) {
            String name = file.className(instruction.constant);
            return name != null && !CallGraph.inLibrary(file.load(name));
        }
        return invokes(code, index, GET_CLASS) && !Modifier.isStatic(code.method.flags) && !code.isTarget(index)
                && code.instructions.get(index - 1).opcode == Bytecode.ALOAD
                && code.instructions.get(index - 1).local == 0;
    }

    private static boolean compares(Bytecode code, int index) {
        int opcode = code.instructions.get(index).opcode;
        return opcode == Bytecode.IF_ACMPEQ || opcode == Bytecode.IF_ACMPNE
                || invokes(code, index, "equals(Ljava/lang/Object;)Z");
    }

    private static boolean invokes(Bytecode code, int index, String signature) {
        Instruction instruction = code.instructions.get(index);
        return (instruction.opcode == Bytecode.INVOKEVIRTUAL || instruction.opcode == Bytecode.INVOKEINTERFACE)
                && code.method.owner.reference(instruction.constant).signature().equals(signature);
    }

    /** Whether the task calls {@code Object.clone}, which reads every field. */
    boolean clones() {
        return graph.uses.stream().anyMatch(use -> use.library == Object.class && use.target.name.equals("clone"));
    }

    /**
     * Whether the task may read the hash code of an object whose class analysis did not know. That may be an array, an
     * enum constant or a class, whether or not an input has one.
     */
    boolean hashesAnyObject() {
        return calls("hashCode", use -> HASHING.contains(use.target.name));
    }

    /**
     * Whether a {@code hashCode} that the program spells out may use an identity hash code. It could also cache the
     * result, and a key that was sent would then have the driver's. A record's generated method caches nothing.
     */
    boolean hashesKeysByAddress(Set<Class<?>> reachable) {
        return reachable.stream().anyMatch(Observations::isHashedByAddress) && graph.uses.stream().anyMatch(use ->
                HASHING.contains(use.target.name) && use.library != null && use.target.owner != null
                && use.code != null && !Rehashed.class.isAssignableFrom(use.code.method.owner.type)
                && !StaticTypes.hasPlainOperands(use, own -> !isHashedByAddress(own)));
    }

    /**
     * Whether the task may print the address of an object of this class. Analysis refuses that for the program's own.
     */
    boolean printsAddress(Class<?> type) {
        return (type.isArray() || Classes.inJdk(type)) && inherits(type, "toString")
                && calls("toString", Observations::prints);
    }

    /** Whether the task calls one of the library's methods of this name. */
    boolean callsLibrary(String name) {
        return graph.uses.stream().anyMatch(use -> use.library != null && use.target.name.equals(name));
    }

    /** Whether the task may make one of the JDK's sets, maps or priority queues. */
    boolean makesKeyed() {
        return graph.uses.stream().anyMatch(use -> isCall(use, MAKES_KEYED));
    }

    /**
     * Whether the task may make a hash table and visit it, in an order that depends on the JVM or on identity hash
     * codes. Bytecode does not name a table's keys, so any enum counts, and any class that the code casts a visited
     * element to.
     */
    boolean showsChanceOrder(Set<Class<?>> shipped) {
        if (graph.uses.stream().noneMatch(Observations::visitsTable) && !calls("toString", Observations::prints)) {
            return false;
        }
        return graph.uses.stream().anyMatch(use -> isCall(use, MAKES_RANDOM_TABLE))
                || graph.uses.stream().anyMatch(use -> isCall(use, MAKES_TABLE))
                        && (Stream.concat(shipped.stream(), graph.classes.stream()).anyMatch(Class::isEnum)
                                || graph.uses.stream().anyMatch(Observations::givesKeyByAddress));
    }

    private static boolean isCall(Use use, String pattern) {
        return use.library != null && (use.target.owner + "." + use.target.name).matches(pattern);
    }

    /**
     * Whether the call goes through a table's elements. Copying a table into a list does, and copying a list into a set
     * does not.
     */
    private static boolean visitsTable(Use use) {
        boolean takesTable = use.library != null && Classes.inJdk(use.library) && !isCall(use, MAKES_TABLE)
                && use.target.descriptor.matches(".*Ljava/(util/(Collection|Set|Map)|lang/Iterable);.*\\).*");
        return takesTable || isCall(use, VISITS_TABLE);
    }

    private static boolean givesKeyByAddress(Use use) {
        if (use.code == null) {
            return false;
        }
        if (use.library != null && use.library.isEnum()) {
            return true;
        }
        ClassFile file = use.code.method.owner;
        Instruction next = use.code.instructions.get(use.index + 1);
        return use.target.name.matches("next|getKey") && next.opcode == Bytecode.CHECKCAST
                && isHashedByAddress(file.load(file.className(next.constant)));
    }

    private static boolean isHashedByAddress(Class<?> type) {
        return Enum.class.isAssignableFrom(type) || type == IdentityHashMap.class || inherits(type, "hashCode");
    }

    private static boolean inherits(Class<?> type, String method) {
        try {
            return type.getMethod(method).getDeclaringClass() == Object.class;
        } catch (NoSuchMethodException e) {
            return true;
        }
    }

    static boolean prints(Use use) {
        return PRINTING.contains(use.target.name) || PRINTING_OBJECTS.contains(use.target.name)
                && use.target.descriptor.contains("Ljava/lang/Object;)") && use.library != null
                && (!use.target.name.equals("<init>") || use.library == AssertionError.class);
    }

    /**
     * Whether the task may call this method of an object of any class. A table calls its keys' {@code hashCode} without
     * showing the result, so a call inside the program's own override counts only if other code asks for a result too.
     */
    private boolean calls(String method, Predicate<Use> isCall) {
        boolean asked = false;
        boolean ofAnyClass = false;
        for (Use use : graph.uses) {
            if (isCall.test(use) && (use.library == null || Classes.inJdk(use.library))) {
                boolean isOpen = use.library != null && !StaticTypes.hasPlainOperands(use, own -> true);
                ofAnyClass |= isOpen;
                asked |= !isInside(use, method) && (isOpen || !JdkCalls.isOfValue(use));
            }
        }
        return asked && ofAnyClass;
    }

    private static boolean isInside(Use use, String method) {
        return use.code != null && (use.code.method.name.equals(method)
                || Rehashed.class.isAssignableFrom(use.code.method.owner.type));
    }

    /**
     * A method that could read the message of a failed cast, which names the classes and their loaders. Null if there
     * is none.
     */
    Bytecode readerOfFailedCast() {
        return readerOf(CATCHING_CASTS);
    }

    private Bytecode readerOf(Set<String> exceptions) {
        for (Bytecode code : graph.methods) {
            if (code.jumps.stream().anyMatch(jump -> exceptions.contains(jump.caught)
                    && usesException(code, jump.to))) {
                return code;
            }
        }
        return null;
    }

    /**
     * Whether a handler may read its exception. A handler starts by storing the exception in a variable, so each path
     * from there is followed until it stores another value.
     */
    private static boolean usesException(Bytecode code, int handler) {
        List<Instruction> all = code.instructions;
        Instruction first = all.get(code.indexAt(handler));
        if (first.opcode != Bytecode.ASTORE) {
            return first.opcode != Bytecode.POP;
        }
        BitSet seen = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>();
        pending.add(code.indexAt(handler) + 1);
        while (!pending.isEmpty()) {
            int index = pending.remove();
            boolean usesVariable = all.get(index).local == first.local;
            if (seen.get(index) || usesVariable && all.get(index).opcode != Bytecode.ALOAD) {
                continue;
            }
            if (usesVariable && !ignoresMessage(code, all.get(index + 1))) {
                return true;
            }
            seen.set(index);
            pending.addAll(code.successors(index));
        }
        return false;
    }

    /** A plan's own handlers throw the exception again, test its class, or hand it to the support. */
    private static boolean ignoresMessage(Bytecode code, Instruction user) {
        return user.opcode == Bytecode.ATHROW || user.opcode == Bytecode.INSTANCEOF
                || user.opcode == Bytecode.INVOKESTATIC
                        && Classes.isSupport(code.method.owner.reference(user.constant).owner);
    }
}
