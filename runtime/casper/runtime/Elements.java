package casper.runtime;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells the JDK's collections, whose iteration has no effects, from everything else. */
final class Elements {
    /** Too few to start threads for a cheap body, and enough for a heavy one. */
    private static final long UNKNOWN_SIZE = 1000;

    /** Top-level classes that iterate over their own storage, as do the views nested in them. */
    private static final Set<String> OWN_STORAGE = new HashSet<>(Arrays.asList(
            "ArrayList", "LinkedList", "Vector", "Stack", "ArrayDeque", "PriorityQueue", "Arrays", "HashSet",
            "LinkedHashSet", "TreeSet", "RegularEnumSet", "JumboEnumSet", "HashMap", "LinkedHashMap", "TreeMap",
            "EnumMap", "IdentityHashMap", "Hashtable", "ImmutableCollections", "concurrent.ConcurrentHashMap",
            "concurrent.ConcurrentSkipListMap", "concurrent.ConcurrentSkipListSet", "concurrent.ConcurrentLinkedQueue",
            "concurrent.ConcurrentLinkedDeque", "concurrent.CopyOnWriteArrayList", "concurrent.CopyOnWriteArraySet",
            "concurrent.ArrayBlockingQueue", "concurrent.LinkedBlockingQueue", "concurrent.LinkedBlockingDeque"));

    private enum Kind { ARRAY_BACKED, PLAIN, WRAPPER, UNKNOWN }

    private static final ClassValue<Kind> KINDS = new ClassValue<Kind>() {
        @Override
        protected Kind computeValue(Class<?> type) {
            if (!type.getName().startsWith("java.util.")) {
                return Kind.UNKNOWN;
            }
            String name = type.getName().substring("java.util.".length());
            if (name.equals("ArrayList") || name.equals("Arrays$ArrayList") || name.equals("ImmutableCollections$ListN")) {
                return Kind.ARRAY_BACKED;
            }
            for (String plain : new String[] {"Empty", "Singleton", "Copies"}) {
                if (name.startsWith("Collections$".concat(plain))) {
                    return Kind.PLAIN;
                }
            }
            if (name.startsWith("Collections$")) {
                return Kind.WRAPPER;
            }
            int nested = name.indexOf('$');
            return OWN_STORAGE.contains(nested < 0 ? name : name.substring(0, nested)) ? Kind.PLAIN : Kind.UNKNOWN;
        }
    };

    private Elements() {}

    static long size(Iterable<?> source) {
        if (source instanceof Distributed) {
            return Integer.MAX_VALUE; // counting is a job, and the loop would fetch every element
        }
        Kind kind = KINDS.get(source.getClass());
        try {
            return kind == Kind.ARRAY_BACKED || kind == Kind.PLAIN ? ((Collection<?>) source).size() : UNKNOWN_SIZE;
        } catch (RuntimeException staleView) {
            return 0;
        }
    }

    static <T> List<T> of(Iterable<T> source) {
        if (source == null) {
            throw new GuardFailed("the source is null");
        }
        if (KINDS.get(source.getClass()) == Kind.ARRAY_BACKED || source instanceof Distributed) {
            return (List<T>) source;
        }
        if (!known(source)) {
            throw new GuardFailed("iterating this " + source.getClass().getName() + " may run the program's own code");
        }
        // Not toArray: some entry sets copy their entries there.
        List<T> copy = new ArrayList<>(((Collection<T>) source).size());
        for (T element : source) {
            copy.add(element);
        }
        return copy;
    }

    /** Whether reading this collection or map runs only the JDK's code. */
    static boolean known(Object source) {
        Kind kind = KINDS.get(source.getClass());
        return kind == Kind.WRAPPER ? wrapsKnown(source) : kind != Kind.UNKNOWN;
    }

    /** Serialization is the one public way to see what a wrapper holds. It stops short of the elements. */
    private static boolean wrapsKnown(Object wrapper) {
        final List<Kind> held = new ArrayList<>();
        OutputStream nowhere = new OutputStream() {
            @Override
            public void write(int b) {}

            @Override
            public void write(byte[] bytes, int offset, int length) {}
        };
        try (ObjectOutputStream peek = new ObjectOutputStream(nowhere) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                Kind kind = KINDS.get(object.getClass());
                if (kind == Kind.WRAPPER) {
                    return object;
                }
                if (object instanceof Iterable || object instanceof Map) {
                    held.add(kind);
                } else if (object.getClass().getName().startsWith("java.util.")) {
                    held.add(Kind.PLAIN); // the serial form of List.of, EnumSet and the like
                }
                return null;
            }
        }) {
            peek.writeObject(wrapper);
        } catch (IOException | RuntimeException e) {
            return false;
        }
        return !held.isEmpty() && !held.contains(Kind.UNKNOWN);
    }
}
