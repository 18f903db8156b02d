package casper.check;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.BaseStream;

/** Turns objects into {@link Node}s, noting which are one object. It uses up iterators, readers and generators. */
final class Snapshot {
    /** There is too much to compare. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static final int MOST_NODES = 100_000;
    private static final int LONG_ARRAY = 5000;
    private static final Set<Class<?>> UNORDERED =
            Set.of(HashMap.class, HashSet.class, Hashtable.class, ConcurrentHashMap.class, PriorityQueue.class);
    private static final Set<Class<?>> VALUES = Set.of(String.class, Boolean.class, Character.class, Byte.class,
            Short.class, Integer.class, Long.class, Float.class, Double.class, BigDecimal.class, BigInteger.class);

    private final Program program;
    private final Map<Object, String> seen = new IdentityHashMap<>();
    private int nodes;

    Snapshot(Program program) {
        this.program = program;
    }

    Node of(String name, Object value) {
        return node("", name, value);
    }

    private Node node(String parent, String name, Object value) {
        if (++nodes > MOST_NODES) {
            throw new TooLarge();
        }
        if (value == null) {
            return Node.leaf(name, "null", "null");
        }
        Class<?> type = value.getClass();
        if (type.isHidden() || Proxy.isProxyClass(type) || value instanceof BaseStream) {
            return Node.leaf(name, "function", "");
        }
        String label = type.isAnonymousClass() ? "anonymous" : type.getSimpleName();
        if (VALUES.contains(type) || value instanceof Enum || type.getName().startsWith("java.time.")) {
            return Node.leaf(name, label, value instanceof Enum<?> constant ? constant.name() : value.toString());
        }
        String place = parent + name;
        String earlier = seen.putIfAbsent(value, place);
        if (earlier != null) {
            return Node.leaf(name, "same", earlier);
        }
        try {
            List<Node> parts = parts(place, value);
            return parts != null ? new Node(name, label, null, parts) : Node.leaf(name, label, text(value));
        } catch (TooLarge e) {
            throw e;
        } catch (IOException | IllegalAccessException | RuntimeException e) {
            // A closed reader, or a view of a list that has changed.
            return Node.leaf(name, label, e.getClass().getName());
        }
    }

    /** The parts of an object, or null if it is compared by its text alone. */
    private List<Node> parts(String place, Object value) throws IllegalAccessException {
        List<Node> parts = new ArrayList<>();
        Class<?> type = value.getClass();
        for (Field field : program.fields(type, false)) {
            parts.add(node(place, "." + field.getName(), field.get(value)));
        }
        if (value instanceof Throwable thrown) {
            parts.add(node(place, ".message", thrown.getMessage()));
            parts.add(node(place, ".cause", thrown.getCause()));
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> entry : ordered(type, map.entrySet())) {
                String name = "[" + parts.size() + "]";
                parts.add(new Node(name, "entry", null,
                        List.of(node(place + name, ".key", entry.getKey()), node(place + name, ".value", entry.getValue()))));
            }
        } else {
            Collection<?> elements = elements(value);
            if (elements == null) {
                return program.owns(type) ? parts : null;
            }
            ordered(type, elements).forEach(element -> parts.add(node(place, "[" + parts.size() + "]", element)));
        }
        return parts;
    }

    private Collection<?> elements(Object value) {
        List<Object> elements = new ArrayList<>();
        if (value.getClass().isArray() && (value instanceof Object[] || Array.getLength(value) < LONG_ARRAY)) {
            for (int i = 0; i < Math.min(Array.getLength(value), MOST_NODES); i++) {
                elements.add(Array.get(value, i));
            }
        } else if (value instanceof Map.Entry<?, ?> entry) {
            elements.addAll(Arrays.asList(entry.getKey(), entry.getValue()));
        } else if (value instanceof Optional<?> optional) {
            optional.ifPresent(elements::add);
        } else if (value instanceof Iterator<?> rest && !program.owns(value.getClass()) && !(value instanceof Scanner)) {
            while (rest.hasNext() && elements.size() < MOST_NODES) {
                elements.add(rest.next());
            }
        } else {
            return value instanceof Collection<?> collection ? collection : null;
        }
        return elements;
    }

    /** Where Java leaves the order unspecified, it is that of the elements' own trees. */
    private <T> Collection<T> ordered(Class<?> type, Collection<T> elements) {
        if (!UNORDERED.contains(type) || elements.size() < 2) {
            return elements;
        }
        List<Map.Entry<String, T>> keyed = new ArrayList<>();
        for (T element : elements) {
            Snapshot apart = new Snapshot(program);
            apart.seen.putAll(seen);
            apart.nodes = nodes;
            Object key = element instanceof Map.Entry<?, ?> entry ? entry.getKey() : element;
            keyed.add(new java.util.AbstractMap.SimpleEntry<>(apart.of("", key).toString(), element));
            nodes = apart.nodes;
        }
        return keyed.stream().sorted(Comparator.comparing(Map.Entry::getKey)).map(Map.Entry::getValue).toList();
    }

    private static String text(Object value) throws IOException {
        if (value.getClass().isArray()) {
            return Array.getLength(value) + " elements with hash " + Arrays.deepHashCode(new Object[] {value});
        }
        if (value instanceof Random random) {
            return "next " + random.nextLong();
        }
        if (value instanceof Scanner scanner) {
            return scanner.useDelimiter("\\z").hasNext() ? scanner.next() : "";
        }
        if (value instanceof Reader reader) {
            StringWriter rest = new StringWriter();
            reader.transferTo(rest);
            return rest.toString();
        }
        return value instanceof ByteArrayInputStream in ? new String(in.readAllBytes(), StandardCharsets.UTF_8) : value.toString();
    }
}
