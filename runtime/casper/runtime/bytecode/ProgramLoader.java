package casper.runtime.bytecode;

import casper.runtime.bytecode.ClassFile.Member;
import casper.runtime.jdk.Classes;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Loads a worker's own copy of the program's classes. Their static fields and records' fields are not final, so that
 * they can be given the driver's values; the JVM allows that for no final one. Their initialisers have run on the
 * driver, so they are empty here, but for what an {@link Initialiser} repeats.
 */
public final class ProgramLoader extends ClassLoader {
    private static final ClassLoader JDK = getSystemClassLoader().getParent();

    /** By class: the instructions that replace its initialiser's, or null if those stay. */
    private final Map<String, byte[]> repeated = new HashMap<>();

    private final Set<String> emptied = new HashSet<>();

    /** @param source where the class files are */
    public ProgramLoader(ClassLoader source) {
        super(source);
    }

    /** Adds initialisers to repeat. False if it is too late for one of them. */
    public synchronized boolean repeat(Map<String, byte[]> initialisers) {
        repeated.putAll(initialisers);
        return Collections.disjoint(emptied, initialisers.keySet());
    }

    /** A loader with no classes yet, which repeats what this one was asked to. */
    public synchronized ProgramLoader renewed() {
        ProgramLoader renewed = new ProgramLoader(getParent());
        renewed.repeat(repeated);
        return renewed;
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (Classes.isSupport(name)) {
            return Class.forName(name, false, ProgramLoader.class.getClassLoader());
        }
        Class<?> type = findLoadedClass(name);
        try {
            return type != null ? type : Class.forName(name, false, JDK);
        } catch (ClassNotFoundException notInJdk) {
            try {
                byte[] bytes = rewrite(name, new ClassFile(null, ClassFile.read(name, getParent())));
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }

    private byte[] rewrite(String name, ClassFile file) {
        for (Member field : file.fields.values()) {
            if (!file.isInterface && (file.isRecord || Modifier.isStatic(field.flags))) {
                ByteBuffer.wrap(file.bytes).putChar(field.start, (char) (field.flags & ~Modifier.FINAL));
            }
        }
        Member initialiser = file.methods.get(ClassFile.INITIALISER);
        byte[] instructions = repeated.getOrDefault(name, new byte[0]);
        if (initialiser == null || instructions == null) {
            return file.bytes;
        }
        if (!repeated.containsKey(name)) {
            emptied.add(name);
        }
        return withCode(file, initialiser.code, instructions);
    }

    /** Gives the Code attribute at this place other instructions and a return, and no handlers or attributes. */
    private static byte[] withCode(ClassFile file, int attribute, byte[] instructions) {
        int end = attribute + 6 + file.s4(attribute + 2);
        int length = instructions.length + 13;
        return ByteBuffer.allocate(attribute + 6 + length + file.bytes.length - end)
                .put(file.bytes, 0, attribute + 2).putInt(length).put(file.bytes, attribute + 6, 4)
                .putInt(instructions.length + 1).put(instructions).put((byte) Bytecode.RETURN).putInt(0)
                .put(file.bytes, end, file.bytes.length - end).array();
    }
}
