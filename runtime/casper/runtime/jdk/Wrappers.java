package casper.runtime.jdk;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Looks inside the wrappers that {@code Collections} makes. */
public final class Wrappers {
    /** What stands in for {@code List.of}, an {@code EnumSet} and their like in a stream of objects. */
    private static final List<String> SERIAL_FORMS = Arrays.asList("java.util.CollSer",
            "java.util.EnumSet$SerializationProxy");

    private Wrappers() {}

    /**
     * The collections and maps inside a wrapper, but for immutable ones and sets of enums; null if that is not known.
     * Serialization is the one public way to see them, and it is stopped before their elements.
     */
    public static List<Object> unwrap(Object wrapper) {
        return SlowChecks.run(() -> peekInside(wrapper));
    }

    private static List<Object> peekInside(Object wrapper) {
        final List<Object> wrapped = new ArrayList<>();
        final boolean[] unknown = {false};
        OutputStream nowhere = new OutputStream() {
            @Override
            public void write(int b) {}
        };
        try (ObjectOutputStream peek = new ObjectOutputStream(nowhere) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                if (JdkClasses.kind(object.getClass()) == ClassKind.WRAPPER) {
                    return object;
                }
                if (object instanceof Iterable || object instanceof Map) {
                    wrapped.add(object);
                } else if (!SERIAL_FORMS.contains(object.getClass().getName())) {
                    unknown[0] = true;
                }
                return null;
            }
        }) {
            peek.writeObject(wrapper);
        } catch (IOException | RuntimeException e) {
            return null;
        }
        return unknown[0] ? null : wrapped;
    }
}
