import casper.runtime.Casper;
import casper.runtime.state.Index;
import casper.runtime.state.Initialised;
import casper.runtime.state.Known;
import java.sql.Timestamp;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Which collections may be a source, and which objects a worker may read. */
public final class Sources {
    private static final class Counting extends AbstractList<Integer> {
        int calls;

        @Override
        public Integer get(int index) {
            return calls++;
        }

        @Override
        public int size() {
            calls++;
            return 3;
        }
    }

    public static void theJdksCollectionsGiveTheirElementsInOrder() {
        List<Integer> list = new ArrayList<>(List.of(3, 1, 2));
        Map<Integer, Integer> map = new HashMap<>(Map.of(1, 2, 3, 4));
        Suite.same(list, Suite.run().elements(list));
        for (Collection<?> source : List.<Collection<?>>of(list.subList(1, 3), new LinkedList<>(list), new TreeSet<>(list),
                new ArrayDeque<>(list), Arrays.asList(1, null), List.of(1), Set.of(1, 2, 3), map.keySet(), map.values(),
                map.entrySet(), new TreeMap<>(map).entrySet(), new TreeMap<>(map).tailMap(2).keySet(), Map.of(1, 2, 3, 4).entrySet(),
                EnumSet.allOf(Thread.State.class), Collections.emptyList(), Collections.nCopies(3, "a"),
                Collections.unmodifiableCollection(Collections.unmodifiableList(list)), Collections.unmodifiableMap(map).entrySet(),
                Collections.unmodifiableSet(EnumSet.allOf(Thread.State.class)), Collections.unmodifiableCollection(List.of(1, 2, 3)))) {
            Suite.equal(new ArrayList<>(source), new ArrayList<>(Suite.run().elements(source)));
        }
        Suite.equal(2L, Casper.size(map.keySet()));
        Suite.equal(0L, Casper.size(null));
    }

    public static void forEachAgreesWithTheIterator() {
        Map<Thread.State, Integer> map = new HashMap<>();
        EnumSet.allOf(Thread.State.class).forEach(state -> map.put(state, state.ordinal()));
        for (Map<?, ?> whole : List.of(map, new LinkedHashMap<>(map), new TreeMap<>(map), new TreeMap<>(map).descendingMap(),
                new EnumMap<>(map), new IdentityHashMap<>(map), Map.copyOf(map), Map.of(1, 2), Collections.unmodifiableMap(map))) {
            List<Object> visited = new ArrayList<>();
            whole.forEach((key, value) -> visited.add(Map.entry(key, value)));
            Suite.equal(visited, new ArrayList<>(Suite.run().elements(whole.entrySet())));
        }
        Set<Thread.State> keys = map.keySet();
        for (Collection<?> source : List.<Collection<?>>of(keys, map.values(), new PriorityQueue<>(keys), new ArrayDeque<>(keys),
                new TreeSet<>(keys).descendingSet(), new IdentityHashMap<>(map).keySet(), Set.copyOf(keys), Set.of(1, 2))) {
            List<Object> visited = new ArrayList<>();
            source.forEach(visited::add);
            Suite.equal(visited, new ArrayList<>(Suite.run().elements(source)));
        }
    }

    public static void whatThreadsShareIsNeitherASourceNorRead() {
        List<Integer> list = List.of(1, 2);
        for (Collection<?> shared : List.<Collection<?>>of(new Vector<>(list), new Vector<>(list).subList(0, 1), new Stack<>(),
                new Hashtable<>().entrySet(), new ConcurrentHashMap<>().keySet(), new CopyOnWriteArrayList<>(list),
                new ArrayBlockingQueue<>(1), Collections.unmodifiableList(Collections.synchronizedList(list)),
                Collections.newSetFromMap(new ConcurrentHashMap<>()))) {
            Suite.guardFails("take a lock", () -> Suite.run().elements(shared));
            Suite.equal(false, new Known().admits(shared));
        }
        Object heir = new Vector<Integer>() {};
        Suite.equal(false, new Known(heir.getClass().getName()).admits(heir));
        Suite.equal(false, new Known().admits(new StringBuffer()));
    }

    public static void nothingIsWalkedToCountOrIndexIt() {
        TreeSet<Integer> tree = new TreeSet<>(List.of(1, 2, 3));
        Suite.equal(3L, Casper.size(tree));
        Suite.equal(Casper.size(tree.headSet(1)), Casper.size(tree.tailSet(1)));
        Suite.equal(true, new Known().admits(tree));
        Suite.equal(false, new Known().admits(tree.tailSet(1)));
        Suite.equal(true, new Known().countingRanges().admits(tree.tailSet(1)));
        List<Integer> linked = new LinkedList<>(Collections.nCopies(1000, 0));
        Suite.equal(true, new Known().admits(linked));
        Suite.equal(false, new Known().indexingLists().admits(linked));
        Suite.equal(false, new Known().indexingLists().admits(Collections.unmodifiableList(linked)));
    }

    public static void keysWhoseEqualsIsNoEquivalenceFailAGuard() {
        Date date = new Date(1000);
        Date stamp = new Timestamp(1000);
        for (List<?> pair : List.of(List.of(date, stamp), List.of(stamp, date), List.of(List.of(date), List.of(stamp)))) {
            Index index = new Index(2);
            index.slot(pair.get(0));
            Suite.guardFails("no equivalence", () -> index.slot(pair.get(1)));
        }
        Index index = new Index(2);
        Suite.equal(index.slot(List.of(date)), index.slot(Arrays.asList(new Date(1000))));
    }

    private static final class Lazy {
        static final int VALUE = ++lazyRuns;
    }

    private static int lazyRuns;

    public static void askingWhetherAClassIsInitialisedDoesNotInitialiseIt() {
        Suite.guardFails("not initialised", () -> Initialised.require(Sources.class, "Sources", "Sources$Lazy"));
        Suite.equal(0, lazyRuns);
        Suite.equal(1, Lazy.VALUE);
        Initialised.require(Sources.class, "Sources", "Sources$Lazy");
    }

    public static void theProgramsOwnAreNeverCalled() {
        Counting own = new Counting();
        List<Collection<Integer>> sources = List.of(own, own.subList(0, 1), Collections.unmodifiableList(own),
                Collections.synchronizedCollection(Collections.checkedList(own, Integer.class)), new ArrayList<Integer>() {});
        own.calls = 0;
        for (Collection<Integer> source : sources) {
            Casper.size(source);
            Suite.guardFails("own code", () -> Suite.run().elements(source));
        }
        Suite.equal(0, own.calls);
        Suite.guardFails("null", () -> Suite.run().elements(null));
    }
}
