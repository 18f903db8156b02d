package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The guard on classes whose initialisers could throw, take long or wait for each other. A plan uses such a class only
 * after the program has initialised it.
 *
 * <p>No public method tells whether that has happened. Up to Java 21, {@code Unsafe.shouldBeInitialized} does. From
 * Java 22 on, a handle on a static field has a special class for as long as the field's class is not initialised.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Initialised {
    /** For each anchor, the names that have passed. */
    private static final ClassValue<Set<String>> PASSED = new ClassValue<Set<String>>() {
        @Override
        protected Set<String> computeValue(Class<?> anchor) {
            return Collections.newSetFromMap(new ConcurrentHashMap<String, Boolean>());
        }
    };

    /** Nothing uses this class, so a handle on its field shows what one on an uninitialised class is like. */
    private static final class Unused {
        static final Object FIELD = new Object();
    }

    private Initialised() {}

    /** Fails unless these classes are initialised. Takes binary names, which the loader of {@code anchor} finds. */
    public static void require(Class<?> anchor, String... names) {
        Set<String> passed = PASSED.get(anchor);
        for (String name : names) {
            if (!passed.contains(name)) {
                if (!is(Fields.load(anchor, name))) {
                    throw new GuardFailed("the program has not initialised " + name + " yet");
                }
                passed.add(name);
            }
        }
    }

    /**
     * Makes the calls that a class's initialiser would make, once. If they do not throw, the program cannot tell when
     * the class is initialised.
     */
    public static void rehearse(Class<?> anchor, String name, Callable<Object[]> calls) throws Exception {
        Set<String> passed = PASSED.get(anchor);
        if (!passed.contains(name)) {
            calls.call();
            passed.add(name);
        }
    }

    /**
     * Whether the class is initialised. False if the JVM does not tell.
     *
     * <p>Not API: only the support calls this.
     */
    public static boolean is(Class<?> type) {
        try {
            try {
                return isByUnsafe(type);
            } catch (NoSuchMethodException sinceJava22) {
                return isByHandle(type);
            }
        } catch (ReflectiveOperationException | RuntimeException e) {
            return false;
        }
    }

    private static boolean isByUnsafe(Class<?> type) throws ReflectiveOperationException {
        Class<?> unsafe = Class.forName("sun.misc.Unsafe");
        Method isPending = unsafe.getMethod("shouldBeInitialized", Class.class);
        Field instance = unsafe.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        return !(Boolean) isPending.invoke(instance.get(null), type);
    }

    private static boolean isByHandle(Class<?> type) throws ReflectiveOperationException {
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())) {
                return classOfHandle(field) != classOfHandle(Unused.class.getDeclaredField("FIELD"));
            }
        }
        return false;
    }

    private static Class<?> classOfHandle(Field field) throws ReflectiveOperationException {
        Object lookup = MethodHandles.class.getMethod("privateLookupIn", Class.class, MethodHandles.Lookup.class)
                .invoke(null, field.getDeclaringClass(), MethodHandles.lookup());
        return MethodHandles.Lookup.class.getMethod("unreflectVarHandle", Field.class).invoke(lookup, field).getClass();
    }
}
