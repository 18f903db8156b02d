package casper.check;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Builds the JDK's collections and maps: of the usual classes, of others, and as views. */
final class Containers {
    /** Treats some unequal keys as one, like {@code String.CASE_INSENSITIVE_ORDER}. */
    private static final Comparator<Object> COARSE = Comparator.comparing(
            key -> key instanceof Number n ? Long.toString(n.longValue() / 2) : String.valueOf(key), String.CASE_INSENSITIVE_ORDER);

    /** The classes to choose from. The first that fits a declared type is used for plain inputs. */
    private static final List<Supplier<Object>> KINDS = List.of(
            ArrayList::new, LinkedHashSet::new, LinkedHashMap::new, HashSet::new, HashMap::new, ArrayDeque::new,
            LinkedList::new, TreeSet::new, TreeMap::new, PriorityQueue::new, Stack::new, ConcurrentHashMap::new,
            Hashtable::new, () -> new TreeMap<>(COARSE), () -> new TreeSet<>(COARSE),
            () -> new TreeMap<>(Collections.reverseOrder()), () -> new LinkedHashMap<>(4, 0.75f, true));

    private final Inputs inputs;

    Containers(Inputs inputs) {
        this.inputs = inputs;
    }

    /** Gives null if the type is no collection or map. */
    Object make(Type type, int depth) {
        Class<?> raw = inputs.raw(type);
        if (raw == Optional.class) {
            return Optional.ofNullable(inputs.any(argument(type, 0), depth + 1));
        }
        if (raw == Map.Entry.class) {
            return new AbstractMap.SimpleEntry<>(inputs.any(argument(type, 0), depth + 1), inputs.any(argument(type, 1), depth + 1));
        }
        if (raw == Iterator.class || raw == Stream.class) {
            List<Object> elements = new ArrayList<>();
            fill(elements, type, depth);
            return raw == Stream.class ? elements.stream() : elements.iterator();
        }
        List<Object> fitting = KINDS.stream().map(Supplier::get).filter(raw::isInstance).toList();
        if (fitting.isEmpty()) {
            return null;
        }
        Object container = isUnusual() ? inputs.tape.among(fitting) : fitting.get(0);
        fill(container, type, depth);
        return isUnusual() && inputs.tape.flag(s -> s.chance(0.3)) ? view(container, raw) : container;
    }

    @SuppressWarnings("unchecked")
    void fill(Object container, Type type, int depth) {
        inputs.tape.repeat(type.getTypeName(), depth, () -> {
            Object element = inputs.any(argument(type, 0), depth + 1);
            Object value = container instanceof Map ? inputs.any(argument(type, 1), depth + 1) : null;
            try {
                if (container instanceof Map) {
                    ((Map<Object, Object>) container).put(element, value);
                } else {
                    ((Collection<Object>) container).add(element);
                }
            } catch (NullPointerException | ClassCastException | UnsupportedOperationException refused) {
                // The container rejects this element, so the input goes without it.
            }
        });
    }

    Object viewOrSelf(Object object, Class<?> declared) {
        return inputs.tape.flag(s -> s.chance(0.25)) ? view(object, declared) : object;
    }

    private boolean isUnusual() {
        return inputs.tape.flag(Style::isUnusual) && !inputs.plain;
    }

    private Object view(Object object, Class<?> declared) {
        List<Object> views = List.of(object);
        if (object instanceof List<?> list) {
            views = List.of(list.subList(0, list.size()), Collections.unmodifiableList(list), Arrays.asList(list.toArray()));
        } else if (object instanceof Set<?> set) {
            views = List.of(Collections.unmodifiableSet(set), Collections.synchronizedSet(set));
        } else if (object instanceof Map<?, ?> map) {
            views = List.of(Collections.unmodifiableMap(map), Collections.synchronizedMap(map));
        }
        Object view = inputs.tape.among(views);
        return declared.isInstance(view) ? view : object;
    }

    private static Type argument(Type type, int position) {
        return type instanceof ParameterizedType generic ? generic.getActualTypeArguments()[position] : Object.class;
    }
}
