package casper.runtime;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Loads a worker's own copy of the program's classes. Their static fields and records' fields are not final, so that
 * they can be given the driver's values; the JVM allows that for no final one.
 */
final class ProgramLoader extends ClassLoader {
    private static final ClassLoader JDK = getSystemClassLoader().getParent();

    final boolean assertions;

    private final List<Class<?>> enums = new CopyOnWriteArrayList<>();

    /** @param source where the class files are */
    ProgramLoader(ClassLoader source, boolean assertions) {
        super(source);
        this.assertions = assertions;
        setDefaultAssertionStatus(assertions);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith("casper.runtime.")) {
            return Class.forName(name, false, ProgramLoader.class.getClassLoader());
        }
        Class<?> type = findLoadedClass(name);
        try {
            return type != null ? type : Class.forName(name, false, JDK);
        } catch (ClassNotFoundException notInJdk) {
            byte[] bytes = read(name);
            unfreezeFields(ByteBuffer.wrap(bytes));
            type = defineClass(name, bytes, 0, bytes.length);
            if (Enum.class.isAssignableFrom(type)) {
                enums.add(type);
            }
            return type;
        }
    }

    /** The enums loaded so far whose constants have state that may change. */
    List<Class<?>> mutableEnums() {
        List<Class<?>> mutable = new ArrayList<>();
        for (Class<?> type : enums) {
            if (Layout.of(type).mutable) {
                mutable.add(type.isEnum() ? type : type.getSuperclass());
            }
        }
        return mutable;
    }

    private byte[] read(String name) throws ClassNotFoundException {
        try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            byte[] block = new byte[8192];
            for (int read = in.read(block); read >= 0; read = in.read(block)) {
                bytes.write(block, 0, read);
            }
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /** The layout is that of chapter 4 of the JVM specification. */
    private static void unfreezeFields(ByteBuffer file) {
        int[] constants = new int[file.getChar(8)];
        int at = 10;
        for (int i = 1; i < constants.length; i++) {
            constants[i] = at + 1;
            int tag = file.get(at);
            boolean wide = tag == 5 || tag == 6;
            boolean index = tag == 7 || tag == 8 || tag == 16 || tag == 19 || tag == 20;
            at += 1 + (tag == 1 ? 2 + file.getChar(at + 1) : wide ? 8 : index ? 2 : tag == 15 ? 3 : 4);
            i += wide ? 1 : 0;
        }
        if (Modifier.isInterface(file.getChar(at))) {
            return;
        }
        int superName = constants[file.getChar(constants[file.getChar(at + 4)])];
        boolean record = new String(file.array(), superName + 2, file.getChar(superName), StandardCharsets.UTF_8)
                .equals("java/lang/Record");
        at += 8 + 2 * file.getChar(at + 6);
        int fields = file.getChar(at);
        for (at += 2; fields > 0; fields--) {
            int flags = file.getChar(at);
            if (record || Modifier.isStatic(flags)) {
                file.putChar(at, (char) (flags & ~Modifier.FINAL));
            }
            int attributes = file.getChar(at + 6);
            for (at += 8; attributes > 0; attributes--) {
                at += 6 + file.getInt(at + 2);
            }
        }
    }
}
