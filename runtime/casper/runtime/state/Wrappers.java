package casper.runtime.state;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Looks inside the wrappers that {@code Collections} makes. */
final class Wrappers {
    /** What stands in for {@code List.of}, an {@code EnumSet} and their like in a stream of objects. */
    private static final List<String> SERIAL_FORMS = Arrays.asList("java.util.CollSer", "java.util.EnumSet$SerializationProxy");

    /** Looking inside a wrapper costs about as much as copying this many elements. */
    private static final int ELEMENTS_PER_LOOK = 1024;

    /** The most elements that can be copied in a row without looks to pay for them. */
    private static final long MOST_SAVED = 1 << 25;

    /** How many more elements may be copied than the looks have paid for. */
    private static long saved = MOST_SAVED;

    private Wrappers() {}

    /**
     * The collections and maps inside a wrapper, but for immutable ones and sets of enums; null if that is not known. Serialization is the
     * one public way to see them, and it is stopped before their elements.
     */
    static List<Object> unwrap(Object wrapper) {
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
                if (Jdk.kind(object.getClass()) == Jdk.Kind.WRAPPER) {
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
        return unknown[0] || wrapped.isEmpty() && !canAffordCopy(wrapper) ? null : wrapped;
    }

    /** Serialization copies an immutable collection, and very many wrappers may stand around one that is large. */
    private static synchronized boolean canAffordCopy(Object wrapper) {
        int size = wrapper instanceof Map ? ((Map<?, ?>) wrapper).size() : ((Collection<?>) wrapper).size();
        boolean wasSolvent = saved >= 0;
        saved = wasSolvent ? Math.min(saved + ELEMENTS_PER_LOOK - size, MOST_SAVED) : MOST_SAVED;
        return wasSolvent;
    }
}
