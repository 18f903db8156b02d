package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.bytecode.ProgramClasses;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Names;
import casper.runtime.state.Rehashed;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The instance fields of one of the program's classes, and how to make an instance without running its code. */
final class ObjectFields {
    private static final ClassValue<ObjectFields> LAYOUTS = new ClassValue<ObjectFields>() {
        @Override
        protected ObjectFields computeValue(Class<?> type) {
            return new ObjectFields(type);
        }
    };

    private static final ClassValue<Boolean> COPIABLE = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Classes.inJdk(type) ? BASES.contains(type.getName()) : canCopy(type.getSuperclass())
                    && (Classes.isSupport(type.getName()) || !ProgramClasses.declaresFinaliser(type));
        }
    };

    /** The JDK's superclasses that have no state to copy. */
    private static final Set<String> BASES = Names.of("java.lang.", "Object Number Enum Record", "java.util.",
            "AbstractCollection AbstractList AbstractSequentialList AbstractQueue AbstractSet AbstractMap");

    /**
     * Primitives and strings come first, so that an object in a cycle usually has its final hash code before it is put
     * in a table.
     */
    final Field[] fields;

    /** Each field's kind in {@link Wire#PRIMITIVES}, or -1. */
    final int[] kinds;

    /** A record's final fields can be set by its constructor alone. */
    final boolean needsConstructor;

    private final Class<?> type;
    private Constructor<?> constructor;
    private int[] argumentFields;

    private ObjectFields(Class<?> type) {
        this.type = type;
        if (!canCopy(type)) {
            throw ProgramClasses.unshippable(type);
        }
        List<Field> all = new ArrayList<>();
        Class<?> owner = type;
        for (; !Classes.inJdk(owner); owner = owner.getSuperclass()) {
            List<Field> own = instanceFields(owner);
            own.removeIf(field -> Modifier.isTransient(field.getModifiers()) && Rehashed.class.isAssignableFrom(type));
            own.sort(Comparator.comparing(Field::getName));
            all.addAll(own);
        }
        boolean record = owner.getName().equals("java.lang.Record");
        all.sort(Comparator.comparing(field -> !isLeaf(field)));
        fields = all.toArray(new Field[0]);
        kinds = new int[fields.length];
        boolean anyFinal = false;
        for (int i = 0; i < fields.length; i++) {
            fields[i].setAccessible(true);
            kinds[i] = Wire.kind(Wire.PRIMITIVES, fields[i].getType());
            anyFinal |= Modifier.isFinal(fields[i].getModifiers());
        }
        needsConstructor = record && anyFinal;
    }

    static ObjectFields of(Class<?> type) {
        return LAYOUTS.get(type);
    }

    /** Whether a copy of the fields is a copy of the object. A finaliser would run for each copy. */
    static boolean canCopy(Class<?> type) {
        return COPIABLE.get(type);
    }

    private static boolean isLeaf(Field field) {
        return field.getType().isPrimitive() || field.getType() == String.class;
    }

    static List<Field> instanceFields(Class<?> owner) {
        List<Field> fields = new ArrayList<>();
        Collections.addAll(fields, owner.getDeclaredFields());
        fields.removeIf(field -> Modifier.isStatic(field.getModifiers()));
        return fields;
    }

    /** An instance with all fields zero, made as Java serialization makes one. */
    Object allocate() throws ReflectiveOperationException {
        if (constructor == null) {
            Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
            Method make = factory.getMethod("newConstructorForSerialization", Class.class, Constructor.class);
            Object instance = factory.getMethod("getReflectionFactory").invoke(null);
            constructor = (Constructor<?>) make.invoke(instance, type, Object.class.getConstructor());
        }
        return constructor.newInstance();
    }

    /** A record with exactly these values of {@link #fields}. */
    synchronized Object construct(Object[] values) throws ReflectiveOperationException {
        if (constructor == null) {
            findCanonicalConstructor();
        }
        Object[] arguments = new Object[values.length];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = values[argumentFields[i]];
        }
        Object record = constructor.newInstance(arguments);
        for (int i = 0; i < fields.length; i++) {
            Object kept = fields[i].get(record);
            if (kinds[i] < 0 ? kept != values[i] : !kept.equals(values[i])) {
                throw new GuardFailed("the constructor of " + type.getName() + " changes its arguments");
            }
        }
        return record;
    }

    private void findCanonicalConstructor() throws ReflectiveOperationException {
        Object[] components = (Object[]) Class.class.getMethod("getRecordComponents").invoke(type);
        Class<?>[] parameters = new Class<?>[components.length];
        argumentFields = new int[components.length];
        for (int i = 0; i < components.length; i++) {
            Object name = components[i].getClass().getMethod("getName").invoke(components[i]);
            while (!fields[argumentFields[i]].getName().equals(name)) {
                argumentFields[i]++;
            }
            parameters[i] = fields[argumentFields[i]].getType();
        }
        constructor = type.getDeclaredConstructor(parameters);
        constructor.setAccessible(true);
    }
}
