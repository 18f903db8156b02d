import java.util.*;

/** An `addAll` of nothing still throws on a fixed container, and still runs an override. */
public class AddAllOfNothing {
    static class Batches extends ArrayList<Integer> {
        int batches;

        @Override public boolean addAll(Collection<? extends Integer> items) {
            batches++;
            return super.addAll(items);
        }
    }

    static void existing(Map<String, List<Integer>> groups, List<String> keys, List<Integer> items) {
        for (String key : keys) groups.get(key).addAll(items); // @lift
    }

    static void lists(Map<String, List<Integer>> groups, List<String> keys, List<Integer> items) {
        for (String key : keys) groups.computeIfAbsent(key, k -> new ArrayList<>()).addAll(items); // @lift
    }

    static void sets(Map<String, Set<Integer>> groups, List<String> keys, List<Integer> items) {
        for (String key : keys) groups.computeIfAbsent(key, k -> new TreeSet<>()).addAll(items); // @lift
    }

    static void attempt(Runnable loop, Object groups) {
        try {
            loop.run();
        } catch (UnsupportedOperationException e) {
            System.out.print("refused ");
        }
        System.out.println(groups);
    }

    public static void main(String[] args) {
        List<String> keys = List.of("b", "a", "c");
        Batches batches = new Batches();
        List.<List<Integer>>of(new ArrayList<>(), List.of(1), batches).forEach(held -> {
            Map<String, List<Integer>> groups = new TreeMap<>(Map.of("a", held));
            attempt(() -> existing(groups, List.of("a", "a"), List.of()), groups);
            attempt(() -> lists(groups, keys, List.of()), groups);
        });
        List.<Set<Integer>>of(new TreeSet<>(), Set.of(1)).forEach(held -> {
            Map<String, Set<Integer>> groups = new TreeMap<>(Map.of("a", held));
            attempt(() -> sets(groups, keys, List.of()), groups);
        });
        System.out.println(batches.batches);
    }
}
