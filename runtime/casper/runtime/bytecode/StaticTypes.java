package casper.runtime.bytecode;

import casper.runtime.bytecode.Bytecode.Instruction;
import casper.runtime.bytecode.CallGraph.Use;
import casper.runtime.jdk.Names;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tells whether all of a call's operands have plain types, which the translator's analysis has examined: numbers,
 * texts, dates and the program's own classes. Any other operand may be any object. It reads only the instructions just
 * before the call, and says no when in doubt.
 */
final class StaticTypes {
    private static final Set<String> VALUES = Names.of(
            "java.lang.", "String Boolean Byte Short Character Integer Long Float Double",
            "java.", "math.BigDecimal math.BigInteger time.LocalDate time.LocalDateTime time.Instant util.UUID"
                    + " util.Locale");

    private final Bytecode code;
    private final ClassFile file;

    /** The variables whose assignments are being examined. */
    private final Set<Integer> open = new HashSet<>();

    /** Which of the program's classes count as plain. */
    private final Predicate<Class<?>> isPlainOwn;

    private StaticTypes(Bytecode code, Predicate<Class<?>> isPlainOwn) {
        this.code = code;
        this.isPlainOwn = isPlainOwn;
        file = code.method.owner;
    }

    static boolean hasPlainOperands(Use call, Predicate<Class<?>> isPlainOwn) {
        if (call.code == null) {
            return false;
        }
        StaticTypes types = new StaticTypes(call.code, isPlainOwn);
        int opcode = call.code.instructions.get(call.index).opcode;
        List<Class<?>> operands = new ArrayList<>(types.parse(call.target.descriptor).parameterList());
        if (call.target.owner == null && !call.target.name.startsWith("makeConcat")) {
            // A record's own method reads its components.
            return types.file.fields.values().stream()
                    .allMatch(field -> Modifier.isStatic(field.flags)
                            || types.isPlain(types.parse("()" + field.descriptor).returnType()));
        }
        if (operands.isEmpty()) {
            operands.add(types.file.load(call.target.owner));
        }
        // Only the last operand is on top of the stack.
        Class<?> last = operands.remove(operands.size() - 1);
        boolean isDirect = opcode != Bytecode.INVOKEDYNAMIC;
        return operands.stream().allMatch(types::isPlain)
                && (types.isPlain(last) || last.isArray() && types.isPlain(last.getComponentType())
                || isDirect && (last == Object[].class ? types.isPlainVarargs(call.index)
                        : types.isPlainAt(call.index, 0)));
    }

    private boolean isPlain(Class<?> type) {
        return type.isPrimitive() || VALUES.contains(type.getName())
                || !CallGraph.inLibrary(type) && !type.isInterface() && isPlainOwn.test(type);
    }

    private MethodType parse(String descriptor) {
        return MethodType.fromMethodDescriptorString(descriptor, file.type.getClassLoader());
    }

    /** Whether the array on the stack was made for this call, and the method stores only plain values in new arrays. */
    private boolean isPlainVarargs(int call) {
        int before = code.instructions.get(call - 1).opcode;
        return !code.isTarget(call) && (before == Bytecode.ANEWARRAY
                || before == Bytecode.AASTORE && IntStream.range(0, call).allMatch(index ->
                        code.instructions.get(index).opcode != Bytecode.AASTORE || isPlainAt(index, 0)));
    }

    /**
     * Whether the top of the stack before this instruction is plain, or an array of plain values with so many
     * dimensions.
     */
    private boolean isPlainAt(int index, int dimensions) {
        if (index == 0 || code.isTarget(index)) {
            return false;
        }
        Instruction producer = code.instructions.get(index - 1);
        int opcode = producer.opcode;
        if (opcode == Bytecode.ALOAD) {
            return isPlainVariable(producer.local, dimensions);
        } else if (opcode == Bytecode.AALOAD) {
            return code.instructions.get(index - 2).pushesInt() && !code.isTarget(index - 1)
                    && isPlainAt(index - 2, dimensions + 1);
        } else if (opcode == Bytecode.CHECKCAST) {
            return isPlain(file.load(file.className(producer.constant)), dimensions);
        } else if (opcode == Bytecode.LDC || opcode == Bytecode.LDC_W) {
            return file.className(producer.constant) == null;
        } else if (opcode == Bytecode.GETSTATIC || opcode == Bytecode.GETFIELD) {
            return isPlain(parse("()" + file.reference(producer.constant).descriptor).returnType(), dimensions);
        } else if (opcode >= Bytecode.INVOKEVIRTUAL && opcode <= Bytecode.INVOKEDYNAMIC) {
            Class<?> result = parse(file.reference(producer.constant).descriptor).returnType();
            return result != void.class && isPlain(result, dimensions);
        }
        return false;
    }

    private boolean isPlain(Class<?> type, int dimensions) {
        return dimensions == 0 ? isPlain(type) : type.isArray() && isPlain(type.getComponentType(), dimensions - 1);
    }

    private boolean isPlainVariable(int local, int dimensions) {
        if (!open.add(local)) {
            return false;
        }
        List<Class<?>> slots = new ArrayList<>();
        if (!Modifier.isStatic(code.method.flags)) {
            slots.add(file.type);
        }
        for (Class<?> type : parse(code.method.descriptor).parameterList()) {
            slots.addAll(type == long.class || type == double.class ? Arrays.asList(type, type) : Arrays.asList(type));
        }
        boolean plain = (local >= slots.size() || isPlain(slots.get(local), dimensions))
                && IntStream.range(0, code.instructions.size())
                .filter(index -> code.instructions.get(index).opcode == Bytecode.ASTORE
                        && code.instructions.get(index).local == local)
                .allMatch(index -> isPlainAt(index, dimensions));
        open.remove(local);
        return plain;
    }
}
