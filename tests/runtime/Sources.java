import casper.runtime.Casper;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Which collections may be a source. */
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
                map.entrySet(), new TreeMap<>(map).entrySet(), new ConcurrentHashMap<>(map).values(), Map.of(1, 2, 3, 4).entrySet(),
                EnumSet.allOf(Thread.State.class), Collections.emptyList(), Collections.nCopies(3, "a"),
                Collections.unmodifiableList(Collections.synchronizedList(list)), Collections.unmodifiableMap(map).entrySet(),
                Collections.synchronizedMap(map).keySet(), Collections.unmodifiableCollection(List.of(1, 2, 3)))) {
            Suite.equal(new ArrayList<>(source), new ArrayList<>(Suite.run().elements(source)));
        }
        Suite.equal(2L, Casper.size(map.keySet()));
        Suite.equal(0L, Casper.size(null));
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
