package casper.runtime.state;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;

/** What is known of the JDK's own classes. Anything that is not listed is unknown. */
final class Jdk {
    enum Kind {
        /** Refers to nothing of the program's. */
        VALUE,
        /** A collection, map, entry or optional with storage of its own. */
        STORAGE,
        /** Shows some other object's storage. */
        VIEW,
        /** A wrapper from {@code Collections}, around any collection or map. */
        WRAPPER,
        /** Another of the JDK's classes. */
        OTHER,
        /** One of the program's or a library's classes. */
        FOREIGN
    }

    private static final Set<String> VALUES = names("java.", "lang.Object lang.String lang.Boolean lang.Byte lang.Short"
            + " lang.Character lang.Integer lang.Long lang.Float lang.Double lang.Class lang.StringBuilder"
            + " lang.StringBuffer math.BigDecimal math.BigInteger math.MathContext util.UUID util.Locale util.Currency"
            + " util.Date util.BitSet util.GregorianCalendar util.OptionalInt util.OptionalLong util.OptionalDouble"
            + " util.regex.Pattern util.concurrent.atomic.AtomicInteger util.concurrent.atomic.AtomicLong"
            + " util.concurrent.atomic.AtomicBoolean io.File net.URI sql.Date sql.Time sql.Timestamp");

    private static final Set<String> STORAGE = names("java.util.", "ArrayList LinkedList Vector Stack ArrayDeque"
            + " PriorityQueue HashSet LinkedHashSet TreeSet RegularEnumSet JumboEnumSet HashMap LinkedHashMap TreeMap"
            + " EnumMap IdentityHashMap Hashtable Optional KeyValueHolder AbstractMap$SimpleEntry"
            + " AbstractMap$SimpleImmutableEntry concurrent.ConcurrentHashMap concurrent.ConcurrentSkipListMap"
            + " concurrent.ConcurrentSkipListSet concurrent.ConcurrentLinkedQueue concurrent.ConcurrentLinkedDeque"
            + " concurrent.CopyOnWriteArrayList concurrent.CopyOnWriteArraySet concurrent.ArrayBlockingQueue"
            + " concurrent.LinkedBlockingQueue concurrent.LinkedBlockingDeque");

    private static final ClassValue<Kind> KINDS = new ClassValue<Kind>() {
        @Override
        protected Kind computeValue(Class<?> type) {
            return classify(type);
        }
    };

    /** Objects whose check is slow, and has succeeded for good. A race only loses an entry. */
    private static final WeakReference<?>[] PLAIN = new WeakReference<?>[256];

    private Jdk() {}

    private static Set<String> names(String prefix, String list) {
        Set<String> names = new HashSet<>();
        for (String name : list.split(" ")) {
            names.add(prefix.concat(name));
        }
        return names;
    }

    static Kind kind(Class<?> type) {
        return KINDS.get(type);
    }

    static boolean isValue(Class<?> type) {
        return type == String.class || kind(type) == Kind.VALUE;
    }

    private static Kind classify(Class<?> type) {
        String name = type.getName();
        if (type.getClassLoader() != null && !name.startsWith("java.")) {
            return Kind.FOREIGN;
        }
        if (type.isInterface() || type.isSynthetic()) {
            return Kind.OTHER;
        }
        if (VALUES.contains(name) || Enum.class.isAssignableFrom(type) || name.startsWith("java.time.")
                || name.startsWith("sun.nio.cs.") || name.startsWith("sun.nio.fs.") && name.endsWith("Path")) {
            return Kind.VALUE;
        }
        for (String own : Arrays.asList("ImmutableCollections$", "Collections$Empty", "Collections$Singleton", "Collections$Copies")) {
            if (name.startsWith("java.util.".concat(own))) {
                return Kind.STORAGE;
            }
        }
        boolean container = Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
        if (name.startsWith("java.util.Collections$")) {
            return container ? Kind.WRAPPER : name.endsWith("$UnmodifiableEntry") ? Kind.VIEW : Kind.OTHER;
        }
        if (STORAGE.contains(name)) {
            return Kind.STORAGE;
        }
        boolean nested = STORAGE.contains(topLevel(type)) || name.equals("java.util.Arrays$ArrayList");
        return nested && (container || Map.Entry.class.isAssignableFrom(type)) ? Kind.VIEW : Kind.OTHER;
    }

    static String topLevel(Class<?> type) {
        int cut = type.getName().indexOf('$');
        return cut < 0 ? type.getName() : type.getName().substring(0, cut);
    }

    /** Whether reading this object changes nothing, and runs no code of the program's but that of its elements. */
    static boolean isPlain(Object object) {
        Kind kind = kind(object.getClass());
        if (kind == Kind.WRAPPER || object.getClass() == LinkedHashMap.class) {
            return isPlainSlowly(object);
        } else if (kind == Kind.STORAGE || kind == Kind.VIEW) {
            if (isRangeOfTree(object)) {
                count(object);
            }
            return isPlainOrder(comparator(object));
        }
        return kind == Kind.VALUE || kind == Kind.OTHER && object instanceof Comparator && isPlainOrder((Comparator<?>) object);
    }

    private static boolean isRangeOfTree(Object object) {
        if (object instanceof SortedSet) {
            return !spansWholeTree((Set<?>) object);
        }
        return kind(object.getClass()) == Kind.VIEW && object.getClass().getName().contains("SubMap");
    }

    /** A range remembers its size without a lock, so one thread must count it before others ask. */
    private static synchronized int count(Object range) {
        return range instanceof Map ? ((Map<?, ?>) range).size() : range instanceof Collection ? ((Collection<?>) range).size() : 0;
    }

    private static boolean isPlainSlowly(Object object) {
        int at = System.identityHashCode(object) & PLAIN.length - 1;
        WeakReference<?> remembered = PLAIN[at];
        if (remembered != null && remembered.get() == object) {
            return true;
        }
        boolean plain = object instanceof LinkedHashMap ? inInsertionOrder((LinkedHashMap<?, ?>) object) : wrapsPlain(object);
        if (plain) {
            PLAIN[at] = new WeakReference<>(object);
        }
        return plain;
    }

    /** No method tells, but a clone has the same kind of order. */
    private static boolean inInsertionOrder(LinkedHashMap<?, ?> map) {
        Map<Object, Object> clone = Unchecked.cast(map.clone());
        clone.clear();
        clone.put(0, 0);
        clone.put(1, 1);
        clone.get(0);
        return clone.keySet().iterator().next().equals(0);
    }

    private static boolean wrapsPlain(Object wrapper) {
        List<Object> wrapped = unwrap(wrapper);
        if (wrapped == null) {
            return false;
        }
        for (Object inner : wrapped) {
            if (!isPlain(inner) || isRangeOfTree(inner) && topLevel(inner.getClass()).startsWith("java.util.Tree")) {
                return false;
            }
        }
        return true;
    }

    /** Null for a natural order, and for what has no order. */
    static Comparator<?> comparator(Object container) {
        if (container instanceof SortedMap) {
            return ((SortedMap<?, ?>) container).comparator();
        } else if (container instanceof SortedSet) {
            return ((SortedSet<?>) container).comparator();
        }
        return container instanceof PriorityQueue ? ((PriorityQueue<?>) container).comparator() : null;
    }

    private static boolean isPlainOrder(Comparator<?> order) {
        return order == null
                || order == String.CASE_INSENSITIVE_ORDER
                || order == Comparator.<String>naturalOrder()
                || order == Collections.reverseOrder()
                || Collections.reverseOrder(String.CASE_INSENSITIVE_ORDER).equals(order);
    }

    /** Whether this {@code TreeSet}, or key set of a {@code TreeMap}, is no range of another. */
    static boolean spansWholeTree(Set<?> set) {
        return set.iterator().getClass().getName().equals("java.util.TreeMap$KeyIterator");
    }

    /**
     * The collections and maps inside a wrapper, but for immutable ones; null if that is not known. Serialization is the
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
                if (kind(object.getClass()) == Kind.WRAPPER) {
                    return object;
                }
                if (object instanceof Iterable || object instanceof Map) {
                    wrapped.add(object);
                } else if (!object.getClass().getName().equals("java.util.CollSer")) {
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
