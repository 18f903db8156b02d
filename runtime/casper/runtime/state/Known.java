package casper.runtime.state;

import casper.runtime.Distributed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.WeakHashMap;

/** The classes whose methods analysis has seen: the JDK's plain ones, and some of the program's. */
public final class Known {
    private final String[] classes;

    /** The first of the program's classes to pass; most loops see only one. Slices may race for it. */
    private Class<?> usual;

    /** Takes binary names. */
    public Known(String... classes) {
        this.classes = classes;
    }

    public boolean admits(Object object) {
        // Short enough to inline, because this may run before it is known whether the input is small.
        return object == null || object.getClass() == ArrayList.class || object.getClass() == usual || examine(object);
    }

    private boolean examine(Object object) {
        Class<?> type = object.getClass();
        if (type.isArray()) {
            return true;
        }
        if (Jdk.kind(type) != Jdk.Kind.FOREIGN) {
            return Jdk.isPlain(object) || object instanceof Throwable;
        }
        // A subclass of these may change when it is read, or compare by the program's own code.
        if (object instanceof LinkedHashMap || object instanceof WeakHashMap || !lists(type)) {
            return false;
        }
        if (object instanceof SortedMap || object instanceof SortedSet) {
            return Jdk.comparator(object) == null;
        }
        if (usual == null) {
            usual = type;
        }
        return true;
    }

    boolean lists(Class<?> type) {
        return Arrays.asList(classes).contains(type.getName()) || isDistributed(type);
    }

    /** Our own read-only list, whose elements are copies that live on the workers. */
    static boolean isDistributed(Class<?> type) {
        return Distributed.class.isAssignableFrom(type);
    }
}
