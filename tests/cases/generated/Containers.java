// One loop, given each kind of container that a caller may pass, must leave it as the original does.
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

public class Containers {
    enum Color { RED, GREEN, BLUE }

    static void merge(List<String> words, Map<String, Integer> into) {
        for (String word : words) { // @lift
            into.merge(word, 1, Integer::sum);
        }
    }

    static void put(List<String> words, Map<String, String> into) {
        for (int i = 0; i < words.size(); i++) { // @lift
            into.put(words.get(i), i % 5 == 4 ? null : "v" + i);
        }
    }

    static void group(List<String> words, Map<Integer, List<String>> into) {
        for (String word : words) { // @lift
            into.computeIfAbsent(word.hashCode() % 50 * 16, k -> new ArrayList<>()).add(word);
        }
    }

    static void nest(List<String> words, Map<Character, Map<Long, Double>> into) {
        for (String word : words) { // @lift
            into.computeIfAbsent(word.charAt(0), k -> new TreeMap<>()).merge((long) word.length(), 0.5, Double::sum);
        }
    }

    static void distinct(List<String> words, Set<String> into) {
        for (String word : words) { // @lift
            into.add(word);
        }
    }

    static void append(List<String> words, List<String> list, Queue<String> queue, StringBuilder text) {
        for (String word : words) { // @lift
            list.add(word);
            queue.add(word);
            text.append(word).append(',');
        }
    }

    static void colors(int[] values, Map<Color, Long> into) {
        for (int value : values) { // @lift
            Color color = value % 2 == 0 ? Color.BLUE : Color.RED;
            into.put(color, into.getOrDefault(color, 0L) + value);
        }
    }

    static <T> void show(String name, T container, Consumer<T> loop) {
        String outcome = "done";
        try {
            loop.accept(container);
        } catch (RuntimeException e) {
            outcome = e.getClass().getSimpleName();
        }
        System.out.println(name + " " + outcome + " " + container);
    }

    static <V> List<Map<String, V>> maps() {
        return Arrays.asList(new HashMap<>(), new HashMap<>(2), new LinkedHashMap<>(), new LinkedHashMap<>(4, 1, true),
                new TreeMap<>(), new TreeMap<>(String.CASE_INSENSITIVE_ORDER), new TreeMap<>(Comparator.comparing(String::length)),
                new TreeMap<String, V>().headMap("c"), new ConcurrentSkipListMap<>(), new Hashtable<>(), new ConcurrentHashMap<>(),
                Collections.emptyMap(), Collections.synchronizedMap(new HashMap<>()), null);
    }

    static String someFields(List<String> lines) {
        List<String> thirds = new ArrayList<>();
        List<String> wholes = new ArrayList<>();
        for (String line : lines) { // @lift
            String[] fields = line.split("\\|");
            if (fields.length > 2) thirds.add(fields[2] + fields[0] + fields.length);
        }
        for (String line : lines) { // @lift
            String[] fields = line.split("\\|");
            if (fields.length > 1) wholes.add(fields[1] + String.join("-", fields));
        }
        return thirds + " " + wholes;
    }

    public static void main(String[] args) {
        System.out.println(someFields(List.of("a|b|c|d||", "", "|", "||x", "a|b", "no separator")));
        List<List<String>> inputs = new ArrayList<>();
        inputs.add(List.of());
        inputs.add(Arrays.asList("b", "a", "B", "cc", "a", "Aa", "BB"));
        inputs.add(Arrays.asList("b", "a", null, "d"));
        // A hash map grows around its thirteenth key, at a time that depends on the inserting method.
        inputs.add(new Random(1).ints(0, 999).distinct().limit(13).mapToObj(n -> "k" + n).toList());
        inputs.add(new Random(2).ints(90, 0, 13).mapToObj(n -> "k" + n * 37).toList());
        inputs.add(new Random(3).ints(200, 0, 70).mapToObj(n -> Integer.toString(n * 911, 36)).toList());
        inputs.forEach(words -> {
            Containers.<Integer>maps().forEach(map -> show("merge", map, into -> merge(words, into)));
            Containers.<String>maps().forEach(map -> show("put", map, into -> put(words, into)));
            show("group", new HashMap<Integer, List<String>>(), into -> group(words, into));
            show("shared", new HashMap<Integer, List<String>>(), into -> {
                List<String> both = new ArrayList<>();
                into.put(47 * 16, both);
                into.put(48 * 16, both);
                group(words, into);
            });
            show("fixed", new HashMap<>(Map.of(47 * 16, List.of("x"))), into -> group(words, into));
            show("nest", new LinkedHashMap<Character, Map<Long, Double>>(), into -> nest(words, into));
            Arrays.<Set<String>>asList(new HashSet<>(), new LinkedHashSet<>(), new TreeSet<>(), Set.of(),
                    new TreeSet<>(String.CASE_INSENSITIVE_ORDER)).forEach(set -> show("set", set, into -> distinct(words, into)));
            Arrays.<Queue<String>>asList(new ArrayDeque<>(), new PriorityQueue<>(), new ArrayBlockingQueue<>(3)).forEach(queue -> {
                List<String> list = new ArrayList<>(List.of("first"));
                StringBuilder text = new StringBuilder(">");
                show("append", List.of(list, queue, text), all -> append(words, list, queue, text));
            });
            show("twice", new LinkedList<String>(), both -> append(words, both, both, new StringBuilder()));
            show("itself", new ArrayList<>(words), own -> append(own, own, new LinkedList<>(), new StringBuilder()));
        });
        show("colors", new EnumMap<>(Map.of(Color.RED, 7L)), into -> colors(new int[] {1, 2, 3, 4, 6}, into));
    }
}
