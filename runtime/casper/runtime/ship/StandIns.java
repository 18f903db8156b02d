package casper.runtime.ship;

import casper.runtime.state.StandIn;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A worker's {@code Set.of} and {@code Map.of}. The order of the JDK's own differs in every JVM, so these iterate in
 * the driver's order, and leave look-ups to a real one.
 */
final class StandIns {
    private StandIns() {}

    @SuppressWarnings("serial")
    static final class FixedSet extends AbstractSet<Object> implements StandIn {
        private List<Object> order = Collections.emptyList();
        private Set<?> real = Collections.emptySet();

        @Override
        public void fill(Object[] items) {
            order = Collections.unmodifiableList(Arrays.asList(items));
            real = (Set<?>) HolderKind.FIXED_SET.build(items);
        }

        @Override
        public Iterator<Object> iterator() {
            return order.iterator();
        }

        @Override
        public int size() {
            return order.size();
        }

        @Override
        public boolean contains(Object element) {
            return real.contains(element);
        }
    }

    @SuppressWarnings("serial")
    static final class FixedMap extends AbstractMap<Object, Object> implements StandIn {
        private Object[] items = {};
        private Map<Object, Object> real = Collections.emptyMap();

        @Override
        @SuppressWarnings("unchecked")
        public void fill(Object[] items) {
            this.items = items;
            real = (Map<Object, Object>) HolderKind.FIXED_MAP.build(items);
        }

        @Override
        public Set<Entry<Object, Object>> entrySet() {
            return new AbstractSet<Entry<Object, Object>>() {
                @Override
                public Iterator<Entry<Object, Object>> iterator() {
                    return IntStream.range(0, size()).mapToObj(FixedMap.this::entry).iterator();
                }

                @Override
                public int size() {
                    return items.length / 2;
                }
            };
        }

        @SuppressWarnings("unchecked")
        private Entry<Object, Object> entry(int index) {
            return (Entry<Object, Object>) HolderKind.FIXED_ENTRY.build(items[2 * index], items[2 * index + 1]);
        }

        @Override
        public Object get(Object key) {
            return real.get(key);
        }

        @Override
        public Object getOrDefault(Object key, Object otherwise) {
            return real.getOrDefault(key, otherwise);
        }

        @Override
        public boolean containsKey(Object key) {
            return real.containsKey(key);
        }

        @Override
        public boolean containsValue(Object value) {
            return real.containsValue(value);
        }
    }
}
