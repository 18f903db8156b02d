import java.util.*;
import java.util.concurrent.Callable;

/** What runs between `iterator()` and the loop's first test may move the iterator, or change its collection. */
public class IteratorOutdated {
    static long advancedInInitialiser(List<String> lines) {
        long total = 0;
        for (String line : lines) {
            List<String> parts = Arrays.asList(line.split(","));
            Iterator<String> it = parts.iterator();
            for (String head = it.next(); it.hasNext(); ) {
                total += it.next().length() * head.length();
            }
        }
        return total;
    }

    static long afterToString(List<Integer> xs, Object note) {
        Iterator<Integer> it = xs.iterator();
        long total = note.toString().length();
        while (it.hasNext()) {
            total += it.next();
        }
        return total;
    }

    static long afterLookUp(Map<Integer, Integer> recent) {
        Set<Integer> keys = recent.keySet();
        Iterator<Integer> it = keys.iterator();
        long total = recent.get(1);
        while (it.hasNext()) {
            total += it.next();
        }
        return total;
    }

    static long afterOwnSize(List<Integer> xs) {
        Iterator<Integer> it = xs.iterator();
        long total = xs.size();
        for (int weight = 3; it.hasNext(); ) { // @lift
            total += weight * it.next();
        }
        return total;
    }

    static void show(Callable<Long> run) {
        try {
            System.out.println(run.call());
        } catch (Exception e) {
            System.out.println(e.getClass().getName());
        }
    }

    public static void main(String[] args) {
        show(() -> advancedInInitialiser(List.of("aa,b,ccc", "dddd,e", "f,gg")));
        List<Integer> xs = new ArrayList<>(List.of(1, 2, 3));
        show(() -> afterOwnSize(xs));
        show(() -> afterToString(xs, new Object() {
            @Override
            public String toString() {
                xs.add(4);
                return "note";
            }
        }));
        Map<Integer, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
        recent.put(1, 1);
        recent.put(2, 2);
        show(() -> afterLookUp(recent));
    }
}
