package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Fields that the loop's class may not name, each given as {@code "binary.Name#field"}.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Fields {
    private static final ClassValue<Map<String, Field>> FOUND = new ClassValue<Map<String, Field>>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private Fields() {}

    /** Throws a {@code NullPointerException} for null, as Java does. */
    public static <T> T get(Object object, String field) {
        return Unchecked.<T>cast(read(find(object.getClass(), field), object));
    }

    /** The class loader of {@code anchor} finds the field's class. */
    public static <T> T getStatic(Class<?> anchor, String field) {
        return Unchecked.<T>cast(read(find(anchor, field), null));
    }

    public static void setStatic(Class<?> anchor, String field, Object value) {
        write(find(anchor, field), null, value);
    }

    static Field find(Class<?> anchor, String name) {
        Map<String, Field> found = FOUND.get(anchor);
        Field field = found.get(name);
        if (field == null) {
            int cut = name.lastIndexOf('#');
            try {
                field = load(anchor, name.substring(0, cut)).getDeclaredField(name.substring(cut + 1));
                field.setAccessible(true);
            } catch (NoSuchFieldException | RuntimeException e) {
                throw new GuardFailed("the field " + name + " is out of reach");
            }
            found.put(name, field);
        }
        return field;
    }

    /** Does not initialise the class. */
    static Class<?> load(Class<?> anchor, String name) {
        try {
            return Class.forName(name, false, anchor.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new GuardFailed("the class " + name + " is out of reach");
        }
    }

    static Object read(Field field, Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new GuardFailed("cannot read " + field);
        }
    }

    static void write(Field field, Object object, Object value) {
        try {
            field.set(object, value);
        } catch (IllegalAccessException e) {
            throw new GuardFailed("cannot write " + field);
        }
    }
}
