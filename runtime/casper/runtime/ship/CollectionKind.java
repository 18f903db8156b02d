package casper.runtime.ship;

import casper.runtime.jdk.AccessOrder;
import casper.runtime.jdk.HashShape;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Trait;
import casper.runtime.state.StandIn;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * The collections and maps that the receiver first makes empty, from one setting such as a comparator, and then fills.
 * Because they exist before their elements, they may be part of a cycle.
 */
@SuppressWarnings({"unchecked", "rawtypes"})
enum CollectionKind {
    ARRAY_LIST(ArrayList.class, none -> new ArrayList<>()),
    LINKED_LIST(LinkedList.class, none -> new LinkedList<>()),
    ARRAY_DEQUE(ArrayDeque.class, none -> new ArrayDeque<>()),
    PRIORITY_QUEUE(PriorityQueue.class, order -> new PriorityQueue<>((Comparator) order)),
    HASH_SET(HashSet.class, shape -> ((HashShape) shape).emptySet()),
    HASH_MAP(HashMap.class, shape -> ((HashShape) shape).emptyMap()),
    LINKED_SET(LinkedHashSet.class, none -> new LinkedHashSet<>()),
    LINKED_MAP(LinkedHashMap.class, byAccess -> new LinkedHashMap<>(16, 0.75f, Boolean.TRUE.equals(byAccess))),
    TREE_SET(TreeSet.class, order -> new TreeSet<>((Comparator) order)),
    TREE_MAP(TreeMap.class, order -> new TreeMap<>((Comparator) order)),
    ENUM_MAP(EnumMap.class, keys -> new EnumMap((Class) keys)),
    IDENTITY_MAP(IdentityHashMap.class, none -> new IdentityHashMap<>()),
    FIXED_SET(StandIns.FixedSet.class, none -> new StandIns.FixedSet()),
    FIXED_MAP(StandIns.FixedMap.class, none -> new StandIns.FixedMap());

    private static final Map<Class<?>, CollectionKind> BY_CLASS = new HashMap<>();

    static {
        Arrays.stream(values()).forEach(kind -> BY_CLASS.put(kind.type, kind));
    }

    final Class<?> type;
    final Function<Object, Object> empty;

    CollectionKind(Class<?> type, Function<Object, Object> empty) {
        this.type = type;
        this.empty = empty;
    }

    /** The kind that gives a copy of the same class, or null. */
    static CollectionKind of(Object value, boolean input) {
        CollectionKind kind = JdkClasses.has(value.getClass(), Trait.REFILLED) ? BY_CLASS.get(value.getClass()) : null;
        if (input && kind == TREE_SET && mayCompareToVisit((SortedSet<?>) value)) {
            return null;
        }
        // A range of another tree has the same class, and an empty EnumMap does not show the class of its keys.
        boolean isView = kind == TREE_SET && !Jdk.spansWholeTree((Set<?>) value);
        if (isView || kind == ENUM_MAP && ((Map<?, ?>) value).isEmpty()) {
            return null;
        }
        // The program may add to a result. The order of an IdentityHashMap then depends on its capacity, which it does
        // not show.
        return !input && kind == IDENTITY_MAP ? null : kind;
    }

    /**
     * Whether iterating over the set could compare keys, as a range of a tree does. The keys' code has not been
     * examined yet, so it must not run. The test searches for a probe that equals every key: a whole tree compares the
     * probe once, and a range compares it with its bounds too.
     */
    private static boolean mayCompareToVisit(SortedSet<?> set) {
        if (set.comparator() != null) {
            return set.comparator() != String.CASE_INSENSITIVE_ORDER;
        }
        int[] comparisons = {0};
        boolean found = set.contains((Comparable<Object>) key -> {
            comparisons[0]++;
            return 0;
        });
        return comparisons[0] != (found ? 1 : 0);
    }

    /** The kind that reads like an input of this class and keeps the driver's order, or null. */
    static CollectionKind standInFor(Class<?> type) {
        if (JdkClasses.has(type, Trait.SENT_AS_LIST)) {
            return ARRAY_LIST;
        } else if (JdkClasses.has(type, Trait.SENT_AS_LINKED_SET)) {
            return LINKED_SET;
        } else if (JdkClasses.has(type, Trait.SENT_AS_LINKED_MAP)) {
            return LINKED_MAP;
        } else if (JdkClasses.has(type, Trait.SENT_AS_FIXED_SET)) {
            return FIXED_SET;
        }
        return JdkClasses.has(type, Trait.SENT_AS_FIXED_MAP) ? FIXED_MAP : null;
    }

    /**
     * The setting from which {@link #empty} makes the copy. For an input, finding it runs none of the keys' code, which
     * has not been examined yet.
     */
    Object setting(Object value, boolean input) throws IOException {
        switch (this) {
            case PRIORITY_QUEUE:
                return ((PriorityQueue<?>) value).comparator();
            case TREE_SET:
                return ((SortedSet<?>) value).comparator();
            case TREE_MAP:
                return ((SortedMap<?, ?>) value).comparator();
            case HASH_SET:
            case HASH_MAP:
                return new HashShape(value, input);
            case LINKED_MAP:
                return value instanceof LinkedHashMap && AccessOrder.holdsFor((LinkedHashMap<?, ?>) value);
            case ENUM_MAP:
                return ((Enum<?>) Jdk.keysOf(value).iterator().next()).getDeclaringClass();
            default:
                return null;
        }
    }

    /** Whether filling it hashes or compares the elements. */
    static boolean isKeyed(Object value) {
        return value instanceof Map || value instanceof Set || value instanceof PriorityQueue;
    }

    /** Whether filling this keyed container could run the program's code. */
    static boolean callsProgram(Object keyed) {
        Object order = Jdk.comparator(keyed);
        Collection<?> keys = keyed instanceof Map ? Jdk.keysOf(keyed) : (Collection<?>) keyed;
        return order != null && JdkConstants.numberOf(order) == null || keys.stream().anyMatch(key -> key != null
                && !(key instanceof String || key instanceof Enum || Wire.kind(Wire.BOXES, key.getClass()) >= 0));
    }

    /** A collection's elements, or a map's keys and values in turns. */
    static Object[] items(Object container) {
        if (container instanceof Collection) {
            return ((Collection<?>) container).toArray();
        }
        Object[] items = new Object[2 * ((Map<?, ?>) container).size()];
        int at = 0;
        for (Map.Entry<?, ?> entry : ((Map<?, ?>) container).entrySet()) {
            items[at++] = entry.getKey();
            items[at++] = entry.getValue();
        }
        return items;
    }

    static void fill(Object container, Object[] items) {
        if (container instanceof StandIn) {
            ((StandIn) container).fill(items);
        } else if (container instanceof Collection) {
            ((Collection<Object>) container).clear();
            ((Collection<Object>) container).addAll(Arrays.asList(items));
        } else {
            fillMap((Map<Object, Object>) container, items);
        }
    }

    private static void fillMap(Map<Object, Object> map, Object[] items) {
        map.clear();
        // Unlike put, computeIfAbsent lets a HashMap get as full as merge can leave it. It adds each key at the front
        // of its bucket, so the keys go in backwards.
        for (int i = items.length - 2; map.getClass() == HashMap.class && i >= 0; i -= 2) {
            map.computeIfAbsent(items[i], key -> map);
        }
        for (int i = 0; i < items.length; i += 2) {
            map.put(items[i], items[i + 1]);
        }
    }
}
