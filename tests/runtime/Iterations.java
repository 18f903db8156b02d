import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A large input is encoded once and reused, so every kind of change between two jobs must be seen. */
public final class Iterations {
    private static final class Cell {
        final int[] numbers = {0};
        final Map<String, String> names = new HashMap<>(Map.of("a", "b"));
        double weight;
        Object extra;

        @Override
        public String toString() {
            return numbers[0] + " " + names + " " + weight + " " + extra;
        }
    }

    public static void aChangeBetweenJobsReachesTheWorkers() throws Throwable {
        System.setProperty("casper.partitions", "1");
        List<Cell> cells = new ArrayList<>(IntStream.range(0, 100).mapToObj(i -> new Cell()).toList());
        Cell cell = cells.get(70);
        StringBuilder unwatched = new StringBuilder();
        for (Runnable change : List.<Runnable>of(() -> {}, () -> cell.numbers[0]++, () -> cell.names.put("a", "c"),
                () -> cell.weight = -0.0, () -> cells.set(3, cell), () -> cells.add(cell), () -> cell.extra = unwatched,
                () -> unwatched.append('x'))) {
            change.run();
            Suite.equal(cells.toString(), Suite.run().over(1, slice -> new Suite.Holder(cells.toString())).get(0).value);
        }
    }

    public static void aNewInputSharesObjectsWithAReusedOne() throws Throwable {
        List<Cell> all = IntStream.range(0, 100).mapToObj(i -> new Cell()).toList();
        for (int round = 0; round < 2; round++) {
            List<Cell> some = new ArrayList<>(all.subList(round, 80));
            List<Object> found = Suite.values(Suite.run().over(1, slice -> new Suite.Holder(all.get(all.indexOf(some.get(0))))));
            Suite.same(all.get(round), found.get(0));
        }
    }
}
