package casper.runtime;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** The collections that are shipped element by element, as the receiver makes them. */
enum Container {
    ARRAY_LIST(ArrayList::new),
    LINKED_LIST(LinkedList::new),
    ARRAY_DEQUE(ArrayDeque::new),
    HASH_SET(HashSet::new),
    LINKED_SET(LinkedHashSet::new),
    NO_NULL_SET(NoNullSet::new),
    HASH_MAP(HashMap::new),
    LINKED_MAP(LinkedHashMap::new),
    NO_NULL_MAP(NoNullMap::new);

    final Supplier<Object> empty;

    Container(Supplier<Object> empty) {
        this.empty = empty;
    }

    /** Null for any other JDK object. An input's hash table becomes a linked one, to keep the driver's order. */
    static Container of(Object value, boolean input) {
        Class<?> type = value.getClass();
        if (type == ArrayList.class) {
            return ARRAY_LIST;
        } else if (type == LinkedList.class) {
            return LINKED_LIST;
        } else if (type == ArrayDeque.class) {
            return ARRAY_DEQUE;
        } else if (type == HashSet.class || type == LinkedHashSet.class) {
            return input || type == LinkedHashSet.class ? LINKED_SET : HASH_SET;
        } else if (type == HashMap.class) {
            return input ? LINKED_MAP : HASH_MAP;
        } else if (type == LinkedHashMap.class) {
            return accessOrdered((LinkedHashMap<?, ?>) value) ? null : LINKED_MAP;
        } else if (!input) {
            return null;
        } else if (type.getName().startsWith("java.util.ImmutableCollections$") && keys(value) != null) {
            return value instanceof Map ? NO_NULL_MAP : NO_NULL_SET;
        } else if (type.getName().matches("java\\.util\\.(Linked)?HashMap\\$(Linked)?KeySet")) {
            return LINKED_SET;
        }
        return value instanceof List && !(value instanceof Serializable) && Elements.known(value) ? ARRAY_LIST : null;
    }

    /** A set itself, a map's keys, or null. */
    static Set<?> keys(Object value) {
        return value instanceof Map ? ((Map<?, ?>) value).keySet() : value instanceof Set ? (Set<?>) value : null;
    }

    @SuppressWarnings("unchecked")
    private static boolean accessOrdered(LinkedHashMap<?, ?> map) {
        Map<Object, Object> probe = (Map<Object, Object>) map.clone();
        probe.clear();
        probe.put(1, 1);
        probe.put(2, 2);
        probe.get(1);
        return probe.keySet().iterator().next().equals(2);
    }

    /** Reads like {@code Set.of}, whose order differs in every JVM. */
    private static final class NoNullSet extends LinkedHashSet<Object> {
        private static final long serialVersionUID = 1;

        @Override
        public boolean contains(Object element) {
            return super.contains(Objects.requireNonNull(element));
        }
    }

    /** Reads like {@code Map.of}. */
    private static final class NoNullMap extends LinkedHashMap<Object, Object> {
        private static final long serialVersionUID = 1;

        @Override
        public Object get(Object key) {
            return super.get(Objects.requireNonNull(key));
        }

        @Override
        public Object getOrDefault(Object key, Object otherwise) {
            return super.getOrDefault(Objects.requireNonNull(key), otherwise);
        }

        @Override
        public boolean containsKey(Object key) {
            return super.containsKey(Objects.requireNonNull(key));
        }

        @Override
        public boolean containsValue(Object value) {
            return super.containsValue(Objects.requireNonNull(value));
        }
    }
}
