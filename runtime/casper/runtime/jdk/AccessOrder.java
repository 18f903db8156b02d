package casper.runtime.jdk;

import casper.runtime.GuardFailed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;

/** Tells whether a {@code LinkedHashMap} is in access order, which none of its methods says. */
public final class AccessOrder {
    /**
     * Whether a class of the program's has a {@code writeReplace}. Serialization calls that even for an object that it
     * is then told to leave out.
     */
    private static final ClassValue<Boolean> REPLACES_ITSELF = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Serializable.class.isAssignableFrom(type) && !Classes.isLambda(type)
                    && Classes.supertypes(type).stream().filter(above -> !Classes.inJdk(above))
                            .flatMap(above -> Arrays.stream(above.getDeclaredMethods()))
                            .anyMatch(AccessOrder::isWriteReplace);
        }
    };

    private AccessOrder() {}

    /**
     * Whether the map is in access order. The last byte of its serial form tells, and writing that form hashes no key.
     */
    public static boolean holdsFor(LinkedHashMap<?, ?> map) throws IOException {
        if (map.entrySet().stream().anyMatch(entry -> runsCodeWhenWritten(entry.getKey())
                || runsCodeWhenWritten(entry.getValue()))) {
            throw new GuardFailed(
                    "copying a LinkedHashMap would initialise a class in it, or call a writeReplace method");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                return object == map ? map : null;
            }
        }) {
            out.writeObject(map);
        }
        return bytes.toByteArray()[bytes.size() - 1] != 0;
    }

    /**
     * A stream initialises a {@code Class} that it writes, and calls {@code writeReplace}, before either can be left
     * out.
     */
    private static boolean runsCodeWhenWritten(Object value) {
        return value instanceof Class || value instanceof ObjectStreamClass
                || value != null && REPLACES_ITSELF.get(value.getClass());
    }

    private static boolean isWriteReplace(Method method) {
        return method.getName().equals("writeReplace") && method.getParameterCount() == 0
                && method.getReturnType() == Object.class;
    }
}
