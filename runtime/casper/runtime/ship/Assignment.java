package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.bytecode.ProgramLoader;
import java.lang.reflect.Field;

/** Gives a worker's static field, or a field of one of its enum constants, the driver's value. */
final class Assignment {
    /** Null for a static field. */
    private final Object owner;

    private final Field field;
    private final Object value;

    Assignment(Field field, Object owner, Object value) {
        this.field = field;
        this.owner = owner;
        this.value = value;
    }

    /**
     * Sets the field. A class that the engine loaded serves the program's own tasks too, so its field is only compared.
     */
    void apply() throws IllegalAccessException {
        Object own = field.get(owner);
        boolean same = true;
        if (value instanceof Decoder.WorkersOwn) {
            same = ((Decoder.WorkersOwn) value).description.equals(Encoder.describeConstant(own));
        } else if (isSettable(field)) {
            field.set(owner, value);
        } else {
            same = own == value || (field.getType().isPrimitive() || own instanceof String) && own.equals(value);
        }
        if (!same) {
            throw new GuardFailed(field.getDeclaringClass().getName() + "." + field.getName() + " differs on a worker");
        }
    }

    private static boolean isSettable(Field field) {
        return field.getDeclaringClass().getClassLoader() instanceof ProgramLoader
                && !field.getDeclaringClass().isInterface();
    }
}
