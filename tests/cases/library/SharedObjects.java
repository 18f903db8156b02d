// Objects that threads share, or whose reads write, are not given to workers.
import java.util.*;
import java.util.concurrent.*;

public class SharedObjects {
    static class Point {
        final int x;
        Point(int x) { this.x = x; }
        @Override public boolean equals(Object other) { return other instanceof Point point && point.x == x; }
        @Override public int hashCode() { return x; }
    }

    /** Equal to any plain point at its place, but not to one of another colour. */
    static final class Coloured extends Point {
        final int colour;
        Coloured(int x, int colour) { super(x); this.colour = colour; }
        @Override public boolean equals(Object other) { return super.equals(other) && !(other instanceof Coloured it && it.colour != colour); }
        @Override public int hashCode() { return x; }
    }

    static void count(List<Point> points, Map<Point, Integer> counts) {
        for (Point point : points) counts.merge(point, 1, Integer::sum); // @lift
    }

    static void tally(List<String> words, ConcurrentMap<String, Integer> counts) {
        for (String word : words) counts.merge(word, 1, Integer::sum); // @keep
    }

    static void append(List<String> words, StringBuffer shared) {
        for (String word : words) shared.append(word); // @keep
    }

    static String joined(List<String> words) {
        StringBuffer own = new StringBuffer();
        for (String word : words) own.append(own.length() > 0 ? "," : "").append(word); // @lift
        return own.toString();
    }

    static int hits(int[] xs, List<? extends Collection<Integer>> sets) {
        int count = 0;
        for (int x : xs) if (sets.get(x % sets.size()).contains(x)) count++; // @lift
        return count;
    }

    static long ranks(int[] xs, TreeMap<Integer, Integer> tree) {
        long sum = 0;
        for (int x : xs) sum += tree.headMap(x).size(); // @lift
        return sum;
    }

    static List<Set<String>> views(List<Map<String, Integer>> maps) {
        List<Set<String>> views = new ArrayList<>();
        for (Map<String, Integer> map : maps) views.add(map.keySet()); // @keep
        return views;
    }

    public static void main(String[] args) {
        Map<Point, Integer> counts = new HashMap<>();
        count(List.of(new Point(1), new Point(1)), counts);
        count(List.of(new Coloured(1, 1), new Coloured(1, 2), new Coloured(1, 1)), counts);
        System.out.println(counts.values());

        List<String> words = List.of("a", "b", "a");
        ConcurrentMap<String, Integer> tallies = new ConcurrentHashMap<>();
        StringBuffer buffer = new StringBuffer();
        tally(words, tallies);
        append(words, buffer);
        System.out.println(tallies + " " + buffer + " " + joined(words));

        int[] xs = {0, 1, 2, 3};
        System.out.println(hits(xs, List.of(Set.of(2), List.of(1))));
        Queue<Integer> queue = new ArrayBlockingQueue<>(2, false, List.of(1, 2));
        queue.forEach(held -> System.out.println(hits(xs, List.of(queue))));

        System.out.println(ranks(xs, new TreeMap<>(Map.of(0, 0, 2, 2))) + " " + views(List.of(new HashMap<>(tallies))));
    }
}
