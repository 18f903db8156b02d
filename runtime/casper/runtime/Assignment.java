package casper.runtime;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.regex.Pattern;

/** Gives a worker's static field, or a field of one of its enum constants, the driver's value. */
final class Assignment {
    /** Null for a static field. */
    final Object owner;

    private final Field field;
    private final Object value;

    Assignment(Field field, Object owner, Object value) {
        this.field = field;
        this.owner = owner;
        this.value = value;
    }

    void apply() throws IllegalAccessException {
        Object own = field.get(owner);
        boolean same;
        if (value instanceof Decoder.WorkersOwn) {
            same = ((Decoder.WorkersOwn) value).description.equals(Encoder.describeConstant(own));
        } else if (owner == null && Modifier.isFinal(field.getModifiers())) {
            // An interface's constant, or a class that the engine loaded: it cannot be set.
            same = own instanceof Pattern && value instanceof Pattern
                    ? own.toString().equals(value.toString()) && ((Pattern) own).flags() == ((Pattern) value).flags()
                    : Objects.deepEquals(own, value);
        } else {
            field.set(owner, value);
            same = true;
        }
        if (!same) {
            throw new GuardFailed(field.getDeclaringClass().getName() + "." + field.getName() + " differs on a worker");
        }
    }

    /** The static field named {@code "binary.Name#field"}. Null for the JDK's, which are not shipped. */
    static Field findStatic(String name, ClassLoader loader) throws ReflectiveOperationException {
        int hash = name.indexOf('#');
        Class<?> type = Class.forName(name.substring(0, hash), false, loader);
        if (Layout.inJdk(type)) {
            return null;
        }
        Field field = type.getDeclaredField(name.substring(hash + 1));
        field.setAccessible(true);
        return field;
    }
}
