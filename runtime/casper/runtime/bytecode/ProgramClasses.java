package casper.runtime.bytecode;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Classes;
import java.lang.reflect.Field;

/** What shipping needs to know of one of the program's classes. */
public final class ProgramClasses {
    /** The field in which a class keeps whether it skips its {@code assert} statements. */
    public static final String ASSERTIONS = "$assertionsDisabled";

    private ProgramClasses() {}

    /** Reads the class file, because reflection would load every class that the methods name. */
    public static boolean declaresFinaliser(Class<?> type) {
        return ClassFile.of(type).methods.containsKey("finalize()V");
    }

    /** Whether the class is initialised already, or nobody could notice if it were initialised. */
    public static boolean startsUnseen(Class<?> type) {
        return Initialiser.startsUnseen(type);
    }

    /** The static field named {@code "binary.Name#field"}. Null for the JDK's, which are not shipped. */
    public static Field findStatic(String name, ClassLoader loader) throws ReflectiveOperationException {
        int hash = name.indexOf('#');
        Class<?> type = Class.forName(name.substring(0, hash), false, loader);
        if (Classes.inJdk(type)) {
            return null;
        }
        Field field = type.getDeclaredField(name.substring(hash + 1));
        field.setAccessible(true);
        return field;
    }

    /** The failure for an object of a class that no worker can have. */
    public static GuardFailed unshippable(Class<?> type) {
        return new GuardFailed((Classes.isLambda(type) ? "a lambda" : "a " + type.getName())
                + " cannot be shipped to a cluster");
    }
}
