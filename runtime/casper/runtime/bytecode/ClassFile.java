package casper.runtime.bytecode;

import casper.runtime.GuardFailed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytecode of one of the program's classes. The layout is that of chapter 4 of the JVM specification. */
final class ClassFile {
    static final String INITIALISER = "<clinit>()V";

    private static final int CLASS = 7;
    private static final int METHOD_HANDLE = 15;
    private static final int SYNTHETIC = 0x1000;
    private static final int ENUM = 0x4000;

    private static final ClassValue<ClassFile> FILES = new ClassValue<ClassFile>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
            try {
                return new ClassFile(type, read(type.getName(), type.getClassLoader()));
            } catch (IOException e) {
                throw new GuardFailed("cannot find the code of " + type.getName());
            }
        }
    };

    /** Null if the class has not been loaded. */
    final Class<?> type;

    final byte[] bytes;

    /** By name. */
    final Map<String, Member> fields = new LinkedHashMap<>();

    /** By name and descriptor. */
    final Map<String, Member> methods = new LinkedHashMap<>();

    final boolean isInterface;
    final boolean isRecord;

    private final ByteBuffer file;

    /** Where each constant's content starts, after its tag. */
    private final int[] constants;

    /** Where each bootstrap method starts. */
    private final List<Integer> bootstraps = new ArrayList<>();

    /** A field or a method. */
    final class Member {
        final ClassFile owner = ClassFile.this;

        /** Where its flags are in the file. */
        final int start;

        final int flags;
        final String name;
        final String descriptor;

        /** Where its Code attribute starts, or 0. */
        int code;

        Member(int start) {
            this.start = start;
            flags = u2(start);
            name = text(u2(start + 2));
            descriptor = text(u2(start + 4));
        }

        boolean isEnumConstant() {
            return (flags & ENUM) != 0;
        }

        boolean isSynthetic() {
            return (flags & SYNTHETIC) != 0;
        }

        @Override
        public String toString() {
            return type.getName() + "." + name;
        }
    }

    /** A field or a method as an instruction names it. */
    static final class Reference {
        /** A binary name. Null for a dynamic call. */
        final String owner;

        final String name;
        final String descriptor;

        Reference(String owner, String name, String descriptor) {
            this.owner = owner;
            this.name = name;
            this.descriptor = descriptor;
        }

        String signature() {
            return name + descriptor;
        }
    }

    ClassFile(Class<?> type, byte[] bytes) {
        this.type = type;
        this.bytes = bytes;
        file = ByteBuffer.wrap(bytes);
        constants = new int[u2(8)];
        int at = 10;
        for (int i = 1; i < constants.length; i++) {
            constants[i] = at + 1;
            int tag = bytes[at];
            boolean wide = tag == 5 || tag == 6;
            boolean index = tag == CLASS || tag == 8 || tag == 16 || tag == 19 || tag == 20;
            at += 1 + (tag == 1 ? 2 + u2(at + 1) : wide ? 8 : index ? 2 : tag == METHOD_HANDLE ? 3 : 4);
            i += wide ? 1 : 0;
        }
        isInterface = Modifier.isInterface(u2(at));
        isRecord = "java.lang.Record".equals(className(u2(at + 4)));
        readBootstraps(readMembers(readMembers(at + 8 + 2 * u2(at + 6), fields), methods));
    }

    static ClassFile of(Class<?> type) {
        return FILES.get(type);
    }

    static byte[] read(String name, ClassLoader loader) throws IOException {
        try (InputStream in = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new IOException("there is no class file for " + name);
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            byte[] block = new byte[8192];
            for (int read = in.read(block); read >= 0; read = in.read(block)) {
                bytes.write(block, 0, read);
            }
            return bytes.toByteArray();
        }
    }

    /** Returns where the members end. */
    private int readMembers(int start, Map<String, Member> members) {
        int at = start + 2;
        for (int count = u2(start); count > 0; count--) {
            Member member = new Member(at);
            members.put(members == fields ? member.name : member.name + member.descriptor, member);
            int attributes = u2(at + 6);
            for (at += 8; attributes > 0; attributes--) {
                member.code = text(u2(at)).equals("Code") ? at : member.code;
                at += 6 + s4(at + 2);
            }
        }
        return at;
    }

    private void readBootstraps(int attributes) {
        for (int at = attributes + 2; at < bytes.length; at += 6 + s4(at + 2)) {
            if (text(u2(at)).equals("BootstrapMethods")) {
                for (int entry = at + 8; bootstraps.size() < u2(at + 6); entry += 4 + 2 * u2(entry + 2)) {
                    bootstraps.add(entry);
                }
            }
        }
    }

    int u2(int at) {
        return file.getChar(at);
    }

    int s4(int at) {
        return file.getInt(at);
    }

    private String text(int constant) {
        try {
            return new DataInputStream(new ByteArrayInputStream(bytes, constants[constant], bytes.length)).readUTF();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Null if the constant is no class. */
    String className(int constant) {
        return bytes[constants[constant] - 1] == CLASS ? text(u2(constants[constant])).replace('/', '.') : null;
    }

    /** The class that this one means by a name. It is not initialised. */
    Class<?> load(String name) {
        try {
            return Class.forName(name, false, type.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new GuardFailed("cannot find the code of " + name);
        }
    }

    Reference reference(int constant) {
        int at = constants[constant];
        int nameAndType = constants[u2(at + 2)];
        String owner = bytes[at - 1] > METHOD_HANDLE ? null : className(u2(at));
        return new Reference(owner, text(u2(nameAndType)), text(u2(nameAndType + 2)));
    }

    /** The constants that link a dynamic call: the bootstrap method's handle, and then its arguments. */
    int[] bootstrap(int constant) {
        int entry = bootstraps.get(u2(constants[constant]));
        int[] parts = new int[1 + u2(entry + 2)];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = u2(i == 0 ? entry : entry + 2 + 2 * i);
        }
        return parts;
    }

    /** A method handle's kind, from 1 to 9, or 0 if the constant is none. */
    int handleKind(int constant) {
        return bytes[constants[constant] - 1] == METHOD_HANDLE ? bytes[constants[constant]] : 0;
    }

    Reference handleTarget(int constant) {
        return reference(u2(constants[constant] + 1));
    }
}
