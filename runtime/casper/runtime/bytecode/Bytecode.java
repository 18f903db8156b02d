package casper.runtime.bytecode;

import java.util.ArrayList;
import java.util.List;

/** The instructions of one method. The opcodes are those of chapter 6 of the JVM specification. */
final class Bytecode {
    static final int LDC = 18;
    static final int LDC_W = 19;
    static final int ALOAD = 25;
    static final int IALOAD = 46;
    static final int AALOAD = 50;
    static final int SALOAD = 53;
    static final int ASTORE = 58;
    static final int IASTORE = 79;
    static final int AASTORE = 83;
    static final int SASTORE = 86;
    static final int POP = 87;
    static final int DUP = 89;
    static final int DUP2_X2 = 94;
    static final int IF_ACMPEQ = 165;
    static final int IF_ACMPNE = 166;
    static final int RETURN = 177;
    static final int GETSTATIC = 178;
    static final int PUTSTATIC = 179;
    static final int GETFIELD = 180;
    static final int PUTFIELD = 181;
    static final int INVOKEVIRTUAL = 182;
    static final int INVOKESPECIAL = 183;
    static final int INVOKESTATIC = 184;
    static final int INVOKEINTERFACE = 185;
    static final int INVOKEDYNAMIC = 186;
    static final int NEW = 187;
    static final int ANEWARRAY = 189;
    static final int ARRAYLENGTH = 190;
    static final int ATHROW = 191;
    static final int CHECKCAST = 192;
    static final int INSTANCEOF = 193;
    static final int MULTIANEWARRAY = 197;

    private static final int ILOAD = 21;
    private static final int ISTORE = 54;
    private static final int IINC = 132;
    private static final int GOTO = 167;
    private static final int TABLESWITCH = 170;
    private static final int LOOKUPSWITCH = 171;
    private static final int WIDE = 196;
    private static final int GOTO_W = 200;

    /** Each opcode's length in bytes, fifty to a line, or 0 where it varies. */
    private static final String LENGTHS = "11111111111111112323322222111111111111111111111111"
            + "11112222211111111111111111111111111111111111111111"
            + "11111111111111111111111111111111311111111111111111"
            + "11133333333333333332001111113333333553231133110433"
            + "55";

    final ClassFile.Member method;
    final List<Instruction> instructions = new ArrayList<>();
    final List<Jump> jumps = new ArrayList<>();

    private final ClassFile file;

    static final class Instruction {
        /** Where it starts and ends in the class file. */
        int start;
        int end;

        /** The short and wide forms of a load or store have the opcode of the plain one. */
        int opcode;

        /** A constant's index, for an instruction that has one. */
        int constant;

        /** The local variable that it uses, or -1. */
        int local = -1;

        /** Whether it only pushes a small constant or a variable of the type {@code int}. */
        boolean pushesInt() {
            return opcode >= 2 && opcode <= 8 || opcode == 16 || opcode == 17 || opcode == ILOAD;
        }
    }

    /** A branch, or the way from the start of a {@code try} to a handler. */
    static final class Jump {
        final int from;
        final int to;

        /** The class that a handler catches. Null for a branch and for {@code finally}. */
        final String caught;

        Jump(int from, int to, String caught) {
            this.from = from;
            this.to = to;
            this.caught = caught;
        }
    }

    Bytecode(ClassFile.Member method) {
        this.method = method;
        file = method.owner;
        int start = method.code + 14;
        int end = start + file.s4(method.code + 10);
        for (int at = start; at < end; at = instructions.get(instructions.size() - 1).end) {
            instructions.add(decode(at, start));
        }
        for (int handler = end + 2; handler < end + 2 + 8 * file.u2(end); handler += 8) {
            int caught = file.u2(handler + 6);
            jumps.add(new Jump(start + file.u2(handler), start + file.u2(handler + 4),
                    caught == 0 ? null : file.className(caught)));
        }
    }

    private Instruction decode(int at, int codeStart) {
        Instruction instruction = new Instruction();
        boolean wide = (file.bytes[at] & 0xff) == WIDE;
        int opcode = file.bytes[wide ? at + 1 : at] & 0xff;
        instruction.start = at;
        instruction.end = at + (LENGTHS.charAt(opcode) - '0') * (wide ? 2 : 1);
        instruction.opcode = opcode;
        if (opcode >= ILOAD && opcode <= ALOAD || opcode >= ISTORE && opcode <= ASTORE || opcode == IINC) {
            instruction.local = wide ? file.u2(at + 2) : file.bytes[at + 1] & 0xff;
        } else if (opcode > ALOAD && opcode <= ALOAD + 20 || opcode > ASTORE && opcode <= ASTORE + 20) {
            // Each of the five types has four short forms.
            int form = opcode - 1 - (opcode > ASTORE ? ASTORE : ALOAD);
            instruction.opcode = (opcode > ASTORE ? ISTORE : ILOAD) + form / 4;
            instruction.local = form % 4;
        } else if (opcode >= 153 && opcode <= 168 || opcode >= 198) {
            jumps.add(new Jump(at, at + (opcode >= 200 ? file.s4(at + 1) : (short) file.u2(at + 1)), null));
        } else if (opcode == TABLESWITCH || opcode == LOOKUPSWITCH) {
            int table = at + 4 - (at - codeStart) % 4;
            int step = opcode == TABLESWITCH ? 4 : 8;
            instruction.end = opcode == TABLESWITCH
                    ? table + 12 + step * (file.s4(table + 8) - file.s4(table + 4) + 1)
                    : table + 8 + step * file.s4(table + 4);
            jumps.add(new Jump(at, at + file.s4(table), null));
            for (int entry = table + 12; entry < instruction.end; entry += step) {
                jumps.add(new Jump(at, at + file.s4(entry), null));
            }
        } else if (instruction.end > at + 1) {
            instruction.constant = opcode == LDC ? file.bytes[at + 1] & 0xff : file.u2(at + 1);
        }
        return instruction;
    }

    /**
     * Whether this instruction reads a field only for its array's length or for one element, as in {@code cells[i]}.
     */
    boolean onlyIndexes(int index) {
        int opcode = instructions.get(index).opcode;
        if (opcode != GETFIELD && opcode != GETSTATIC) {
            return false;
        }
        Instruction next = instructions.get(index + 1);
        return next.opcode == ARRAYLENGTH
                || next.pushesInt() && instructions.get(index + 2).opcode >= IALOAD
                && instructions.get(index + 2).opcode <= SALOAD;
    }

    /** The index of the instruction that starts at this place in the class file. */
    int indexAt(int start) {
        int index = 0;
        while (instructions.get(index).start != start) {
            index++;
        }
        return index;
    }

    /** The instructions that can run next. A handler counts as following the first instruction of its {@code try}. */
    List<Integer> successors(int index) {
        Instruction instruction = instructions.get(index);
        List<Integer> next = new ArrayList<>();
        jumps.stream().filter(jump -> jump.from == instruction.start).forEach(jump -> next.add(indexAt(jump.to)));
        int opcode = instruction.opcode;
        // The opcodes from TABLESWITCH to RETURN are the switches and the returns, none of which falls through.
        if (opcode != GOTO && opcode != GOTO_W && opcode != ATHROW && (opcode < TABLESWITCH || opcode > RETURN)) {
            next.add(index + 1);
        }
        return next;
    }

    /** Whether an instruction can be reached other than from the one before it. */
    boolean isTarget(int index) {
        return jumps.stream().anyMatch(jump -> jump.to == instructions.get(index).start);
    }
}
