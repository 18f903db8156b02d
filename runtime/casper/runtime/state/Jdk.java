package casper.runtime.state;

import casper.runtime.Serialized;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Predicate;

/**
 * The one table of the JDK's classes that a plan may read. Each is listed by its full name, and anything else is unknown:
 * a newer JDK adds nested classes that behave differently, such as the reversed view of an access-ordered map.
 *
 * <p>Classes that exist to be shared between threads are left out on purpose. Another thread may be changing them, and
 * most take a lock that the loop's thread could be holding. They are those of {@code java.util.concurrent}, the
 * synchronized wrappers, {@code Vector}, {@code Stack}, {@code Hashtable} and {@code StringBuffer}. So are the checked
 * wrappers, since looking inside one would initialise the class of its elements.
 */
public final class Jdk {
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

    /** What sets some of the listed classes apart. */
    private enum Trait {
        NONE,
        /** A list whose {@code get} only reads an array or a field. */
        ARRAY_BACKED,
        /** A part of a {@code TreeMap}. It counts its entries one by one, and remembers the count without a lock. */
        RANGE,
        /** A sorted set that may stand on a whole tree or on a range. */
        TREE_OR_RANGE,
        /** An exception whose methods only read it. It may hold any object as its cause. */
        EXCEPTION
    }

    private static final class Row {
        final Kind kind;
        final Trait trait;

        Row(Kind kind, Trait trait) {
            this.kind = kind;
            this.trait = trait;
        }
    }

    private static final Map<String, Row> TABLE = new HashMap<>();

    static {
        list(Kind.VALUE, Trait.NONE, "java.lang.", "Object String Boolean Byte Short Character Integer Long Float Double"
                + " Class StringBuilder");
        list(Kind.VALUE, Trait.NONE, "java.", "math.BigDecimal math.BigInteger math.MathContext io.File net.URI sql.Date"
                + " sql.Time sql.Timestamp");
        list(Kind.VALUE, Trait.NONE, "java.util.", "UUID Locale Currency Date BitSet GregorianCalendar OptionalInt"
                + " OptionalLong OptionalDouble regex.Pattern");
        list(Kind.VALUE, Trait.NONE, "java.time.", "LocalDate LocalTime LocalDateTime ZonedDateTime OffsetDateTime"
                + " OffsetTime Instant Year YearMonth MonthDay Duration Period ZoneOffset ZoneRegion"
                + " format.DateTimeFormatter temporal.ValueRange temporal.WeekFields temporal.WeekFields$ComputedDayOfField");
        list(Kind.VALUE, Trait.NONE, "sun.nio.", "cs.UTF_8 cs.UTF_16 cs.UTF_16BE cs.UTF_16LE cs.ISO_8859_1 cs.US_ASCII"
                + " fs.UnixPath fs.WindowsPath");

        list(Kind.OTHER, Trait.EXCEPTION, "java.lang.", "Throwable Exception RuntimeException Error AssertionError"
                + " ArithmeticException ArrayIndexOutOfBoundsException ArrayStoreException ClassCastException"
                + " IllegalArgumentException IllegalStateException IndexOutOfBoundsException NegativeArraySizeException"
                + " NullPointerException NumberFormatException StringIndexOutOfBoundsException UnsupportedOperationException");
        list(Kind.OTHER, Trait.EXCEPTION, "java.", "io.IOException io.UncheckedIOException io.UnsupportedEncodingException"
                + " net.URISyntaxException text.ParseException time.DateTimeException time.format.DateTimeParseException"
                + " util.NoSuchElementException util.InputMismatchException util.regex.PatternSyntaxException");

        list(Kind.STORAGE, Trait.ARRAY_BACKED, "java.util.", "ArrayList ImmutableCollections$ListN Collections$CopiesList");
        list(Kind.STORAGE, Trait.TREE_OR_RANGE, "java.util.", "TreeSet");
        list(Kind.STORAGE, Trait.NONE, "java.util.", "LinkedList ArrayDeque PriorityQueue HashSet LinkedHashSet"
                + " RegularEnumSet JumboEnumSet HashMap LinkedHashMap TreeMap EnumMap IdentityHashMap Optional"
                + " KeyValueHolder AbstractMap$SimpleEntry AbstractMap$SimpleImmutableEntry");
        list(Kind.STORAGE, Trait.NONE, "java.util.ImmutableCollections$", "List12 SubList Set12 SetN Map1 MapN MapN$1");
        list(Kind.STORAGE, Trait.NONE, "java.util.Collections$", "EmptyList EmptySet EmptyMap SingletonList SingletonSet"
                + " SingletonMap");

        list(Kind.VIEW, Trait.ARRAY_BACKED, "java.util.", "Arrays$ArrayList");
        list(Kind.VIEW, Trait.NONE, "java.util.", "HashMap$KeySet LinkedHashMap$LinkedKeySet");
        list(Kind.VIEW, Trait.TREE_OR_RANGE, "java.util.", "TreeMap$KeySet");
        list(Kind.VIEW, Trait.RANGE, "java.util.TreeMap$", "AscendingSubMap AscendingSubMap$AscendingEntrySetView"
                + " DescendingSubMap DescendingSubMap$DescendingEntrySetView");
        list(Kind.VIEW, Trait.NONE, "java.util.", "ArrayList$SubList HashMap$Values HashMap$EntrySet HashMap$Node"
                + " HashMap$TreeNode LinkedHashMap$LinkedValues LinkedHashMap$LinkedEntrySet LinkedHashMap$Entry"
                + " TreeMap$Values TreeMap$EntrySet TreeMap$Entry EnumMap$KeySet EnumMap$Values EnumMap$EntrySet"
                + " EnumMap$EntryIterator$Entry IdentityHashMap$KeySet IdentityHashMap$Values IdentityHashMap$EntrySet"
                + " IdentityHashMap$EntryIterator$Entry Collections$UnmodifiableMap$UnmodifiableEntrySet$UnmodifiableEntry");

        list(Kind.WRAPPER, Trait.NONE, "java.util.Collections$", "UnmodifiableCollection UnmodifiableList"
                + " UnmodifiableRandomAccessList UnmodifiableSet UnmodifiableSortedSet UnmodifiableNavigableSet"
                + " UnmodifiableNavigableSet$EmptyNavigableSet UnmodifiableMap UnmodifiableMap$UnmodifiableEntrySet"
                + " UnmodifiableSortedMap UnmodifiableNavigableMap UnmodifiableNavigableMap$EmptyNavigableMap"
                + " SetFromMap AsLIFOQueue");
    }

    private static final ClassValue<Row> ROWS = new ClassValue<Row>() {
        @Override
        protected Row computeValue(Class<?> type) {
            if (type.getClassLoader() != null && !type.getName().startsWith("java.")) {
                return new Row(Kind.FOREIGN, Trait.NONE);
            }
            Row unlisted = new Row(Enum.class.isAssignableFrom(type) ? Kind.VALUE : Kind.OTHER, Trait.NONE);
            return TABLE.getOrDefault(type.getName(), unlisted);
        }
    };

    /** Locks that no code of the program's can hold, by the address of the date that they protect. */
    private static final Object[] DATE_LOCKS = new Object[64];

    static {
        for (int i = 0; i < DATE_LOCKS.length; i++) {
            DATE_LOCKS[i] = new Object();
        }
    }

    private Jdk() {}

    private static void list(Kind kind, Trait trait, String qualifier, String names) {
        Row row = new Row(kind, trait);
        for (String name : names.split(" ")) {
            TABLE.put(qualifier.concat(name), row);
        }
    }

    static Kind kind(Class<?> type) {
        return ROWS.get(type).kind;
    }

    private static Trait trait(Object object) {
        return ROWS.get(object.getClass()).trait;
    }

    static boolean isValue(Class<?> type) {
        return type == String.class || kind(type) == Kind.VALUE;
    }

    static boolean isException(Class<?> type) {
        return ROWS.get(type).trait == Trait.EXCEPTION;
    }

    public static boolean isArrayBacked(Object object) {
        return trait(object) == Trait.ARRAY_BACKED;
    }

    /** Whether this is a listed collection or map whose {@code size} takes constant time. */
    public static boolean keepsSize(Object object) {
        return isContainer(object) && !isRange(object);
    }

    /** Whether one thread may iterate over this object without running the program's code or taking a lock. */
    public static boolean isIterable(Object object) {
        if (kind(object.getClass()) != Kind.WRAPPER) {
            return isContainer(object);
        }
        List<Object> wrapped = Wrappers.unwrap(object);
        return wrapped != null && wrapped.stream().allMatch(Jdk::isContainer);
    }

    private static boolean isContainer(Object object) {
        Kind kind = kind(object.getClass());
        return (kind == Kind.STORAGE || kind == Kind.VIEW) && (object instanceof Collection || object instanceof Map);
    }

    /** Whether this is the key set, the values or the entries of a map, or a wrapper that may hold such a view or an entry. */
    static boolean showsMap(Object object) {
        if (kind(object.getClass()) == Kind.WRAPPER) {
            return mayWrap(object, Jdk::showsMap);
        }
        boolean isMapsOwn = object instanceof Map.Entry && !topLevel(object.getClass()).equals("java.util.Collections");
        return kind(object.getClass()) == Kind.VIEW && !(object instanceof List) && !isMapsOwn;
    }

    /** Whether this is a range of a tree, or a set that only a comparison of keys could tell from one. */
    public static boolean mayBeRange(Object object) {
        return trait(object) == Trait.RANGE || trait(object) == Trait.TREE_OR_RANGE;
    }

    /** The same, or a wrapper that may hold one. */
    public static boolean mayShowRange(Object object) {
        return kind(object.getClass()) == Kind.WRAPPER ? mayWrap(object, Jdk::mayBeRange) : mayBeRange(object);
    }

    /** Whether something inside the wrapper passes the test, or its contents cannot be seen. */
    private static boolean mayWrap(Object wrapper, Predicate<Object> test) {
        List<Object> wrapped = Wrappers.unwrap(wrapper);
        return wrapped == null || wrapped.stream().anyMatch(test);
    }

    static String topLevel(Class<?> type) {
        int cut = type.getName().indexOf('$');
        return cut < 0 ? type.getName() : type.getName().substring(0, cut);
    }

    /** Whether many threads may read this object at once, and run no code of the program's but that of its elements. */
    static boolean isPlain(Object object) {
        Kind kind = kind(object.getClass());
        if (kind == Kind.WRAPPER) {
            return SlowChecks.remembered(object, Jdk::wrapsPlain);
        } else if (object.getClass() == LinkedHashMap.class) {
            return SlowChecks.remembered(object, map -> SlowChecks.run(() -> inInsertionOrder((LinkedHashMap<?, ?>) map)));
        } else if (kind == Kind.STORAGE || kind == Kind.VIEW) {
            return hasPlainOrder(object) && !isRange(object);
        } else if (kind == Kind.VALUE && object instanceof Date) {
            normalise((Date) object);
        }
        return kind == Kind.VALUE || kind == Kind.OTHER && object instanceof Comparator && isPlainOrder((Comparator<?>) object);
    }

    /** Whether every object of this class {@link #isPlain is plain}. */
    static boolean isAlwaysPlain(Class<?> type) {
        boolean isOrdered = SortedMap.class.isAssignableFrom(type) || SortedSet.class.isAssignableFrom(type) || type == PriorityQueue.class;
        return kind(type) == Kind.VALUE ? !Date.class.isAssignableFrom(type)
                : kind(type) == Kind.STORAGE && !isOrdered && type != LinkedHashMap.class;
    }

    /** Makes a range safe to share by counting it, one thread at a time. Gives whether it is then plain. */
    static synchronized boolean isPlainOnceCounted(Object range) {
        Collection<?> keys = range instanceof Map ? ((Map<?, ?>) range).keySet() : (Collection<?>) range;
        if (!hasPlainOrder(range)) {
            return false;
        }
        // Nearly every method of a range compares keys with its bounds, which the models do not say.
        Iterator<?> first = keys.iterator();
        Object key = first.hasNext() ? first.next() : null;
        if (key == null || !(key instanceof Enum || isValue(key.getClass()))) {
            return false;
        }
        keys.size();
        return true;
    }

    static boolean isRange(Object object) {
        Trait trait = trait(object);
        return trait == Trait.RANGE || trait == Trait.TREE_OR_RANGE && !spansWholeTree((Set<?>) object);
    }

    /** After {@code setHours} and its like, a date's next read computes its time in place. One thread must do that alone. */
    private static void normalise(Date date) {
        synchronized (DATE_LOCKS[System.identityHashCode(date) & DATE_LOCKS.length - 1]) {
            date.getTime();
        }
    }

    /** No method tells, but a clone has the same kind of order. It hashes the keys, so the program's own take a slower way. */
    private static boolean inInsertionOrder(LinkedHashMap<?, ?> map) {
        for (Object key : map.keySet()) {
            if (!KeyRules.isSimple(key)) {
                try {
                    return !Serialized.inAccessOrder(map);
                } catch (IOException e) {
                    return false;
                }
            }
        }
        Map<Object, Object> clone = Unchecked.cast(map.clone());
        clone.clear();
        clone.put(0, 0);
        clone.put(1, 1);
        clone.get(0);
        return clone.keySet().iterator().next().equals(0);
    }

    private static boolean wrapsPlain(Object wrapper) {
        List<Object> wrapped = Wrappers.unwrap(wrapper);
        return wrapped != null && wrapped.stream().allMatch(Jdk::isPlain);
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

    /** The entries of a tree are looked up by its comparator, which their set does not tell. */
    private static boolean hasPlainOrder(Object container) {
        boolean hidesOrder = container instanceof Set && !(container instanceof SortedSet) && container.getClass().getName().startsWith("java.util.TreeMap$");
        return !hidesOrder && isPlainOrder(comparator(container));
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
}
