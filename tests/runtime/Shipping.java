import casper.runtime.Run;
import casper.runtime.Task;
import casper.runtime.state.Rehashed;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;

/** What holds when the slices run on copies of the data. No class here is Serializable. */
public final class Shipping {
    private static final int[] TABLE = new int[100];
    private static final Set<String> STOP = Set.of("a", "an", "the", "of", "to", "in");
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("dd/MM/yyyy");
    private static final IntUnaryOperator TWICE = x -> 2 * x;
    private static final Pattern COMMA = Pattern.compile(",");
    private static int rate = 1;
    private static int undeclared;

    enum Colour { RED, GREEN, BLUE, BLACK }

    enum Tier {
        GOLD(x -> x + 1);

        final IntUnaryOperator bonus;
        int price;

        Tier(IntUnaryOperator bonus) {
            this.bonus = bonus;
        }
    }

    record Sale(String item, List<Integer> counts, double price) {
        Sale {
            counts = List.copyOf(counts);
        }
    }

    record Shifted(int value) {
        Shifted {
            value++;
        }
    }

    static final class Node {
        final Set<Node> near = new HashSet<>();
        final List<String> name;
        Node next;

        Node(String name) {
            this.name = List.of(name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Node node && name.equals(node.name);
        }
    }

    static final class Hashed implements Rehashed {
        final Object key;
        int hash;

        Hashed(Object key) {
            this.key = key;
            rehash();
        }

        @Override
        public void rehash() {
            hash = key.hashCode();
        }
    }

    private static Object remote(Run run, Task<Suite.Holder> task) throws Throwable {
        System.setProperty("casper.partitions", "2");
        return run.over(2, task).get(1).value;
    }

    private static Object remote(Task<Suite.Holder> task) throws Throwable {
        return remote(Suite.run(), task);
    }

    private static Suite.Holder all(Object... values) {
        return new Suite.Holder(values);
    }

    public static void primitiveClassesAreShipped() throws Throwable {
        Class<?>[] types = {int.class, boolean.class, void.class, long[].class};
        Suite.equal(types, Suite.run().over(1, slice -> new Suite.Holder(types.clone())).get(0).value);
    }

    public static void inputsComeBackAsTheSameObjects() throws Throwable {
        Map<String, Integer> map = new HashMap<>(Map.of("k", 1000));
        Object[] inputs = {new Node("a"), new Sale("b", List.of(1), 2), new String("c"), Integer.valueOf(1000), 2.5,
            new int[0], new Object(), map, map.entrySet().iterator().next(), BigDecimal.TEN, Colour.RED, "literal"};
        Object[] back = (Object[]) remote(slice -> new Suite.Holder(inputs.clone()));
        for (int i = 0; i < inputs.length; i++) {
            Suite.same(inputs[i], back[i]);
        }
    }

    public static void identityHoldsOnTheWorker() throws Throwable {
        int[] a = new int[100];
        int[] b = new int[100];
        int[][] rows = {a, b, a};
        String[] words = {"x", new String("x")};
        Integer[] boxes = {7, 7, 700, 700};
        Suite.equal(new Object[] {false, true, true, true, false, true, false}, remote(slice -> all(a == b, rows[0] == a,
                rows[0] == rows[2], words[0] == "x", words[1] == "x", boxes[0] == boxes[1], boxes[2] == boxes[3])));
    }

    private static Object[] samples() {
        Map<Colour, Integer> byColour = new EnumMap<>(Colour.class);
        byColour.put(Colour.BLUE, 1);
        Map<String, Sale> sorted = new TreeMap<>(Comparator.reverseOrder());
        sorted.put("a", new Sale("a", List.of(1, 2), -0.0));
        sorted.put("b", null);
        return new Object[] {"\ud800 \u00e9", Long.MIN_VALUE, Double.NaN, -0.0f, 'c', (byte) -1, (short) 300, true, null,
            new long[] {1}, new double[] {-0.0}, new boolean[] {true, false}, new char[] {'\uffff'}, new byte[] {-1},
            new short[] {-2}, new float[] {1.5f}, new String[][] {{"a"}, null}, byColour, sorted, Map.entry(1, 2),
            new BigDecimal("-1.500"), BigInteger.TEN.pow(30), LocalDate.of(2020, 2, 29), Duration.ofNanos(5),
            Optional.of(Colour.RED), BitSet.valueOf(new long[] {5}), Arrays.asList(1, null), String.class,
            Collections.unmodifiableList(Arrays.asList(1))};
    }

    public static void valuesCrossExactlyBothWays() throws Throwable {
        Object[] sent = samples();
        Object[] back = (Object[]) remote(slice -> all(Arrays.deepEquals(sent, samples()), samples()));
        Suite.equal(new Object[] {true, sent}, back);
        for (int i = 0; i < sent.length; i++) {
            Suite.same(sent[i] == null ? null : sent[i].getClass(), sent[i] == null ? null : ((Object[]) back[1])[i].getClass());
        }
    }

    public static void aNewSetFindsItsKeysOnTheDriver() throws Throwable {
        Suite.equal(new Object[] {Set.of(Colour.RED), Set.of(1, 2)}, remote(slice -> all(new HashSet<>(List.of(Colour.RED)), Set.of(1, 2))));
    }

    public static void tablesKeepTheirOrderAndBehaviour() throws Throwable {
        Set<Object> byIdentity = new HashSet<>(List.of(Colour.values()));
        Map<String, Integer> fixed = Map.of("a", 1, "b", 2, "c", 3, "d", 4, "e", 5);
        PriorityQueue<Integer> queue = new PriorityQueue<>(List.of(5, 3, 9, 1));
        Object[] back = (Object[]) remote(slice -> all(byIdentity.toString(), fixed.toString(), queue.toString(),
                refusesNull(fixed), new LinkedHashMap<>(4, 1, true)));
        Suite.equal(new Object[] {byIdentity.toString(), fixed.toString(), queue.toString(), true},
                Arrays.copyOf(back, 4));
        Suite.equal(Colour.RED.hashCode(), ((Hashed) remote(slice -> new Suite.Holder(new Hashed(Colour.RED)))).hash);
        @SuppressWarnings("unchecked")
        Map<Integer, Integer> recent = (Map<Integer, Integer>) back[4];
        recent.put(1, 1);
        recent.put(2, 2);
        recent.get(1);
        Suite.equal("{2=2, 1=1}", recent.toString());
    }

    private static boolean refusesNull(Map<?, ?> map) {
        try {
            map.get(null);
            return false;
        } catch (NullPointerException e) {
            return true;
        }
    }

    public static void cyclesAndLongChains() throws Throwable {
        Node a = new Node("a");
        Node b = new Node("b");
        a.near.add(b);
        b.near.add(a);
        Node chain = null;
        for (int i = 0; i < 30_000; i++) {
            Node head = new Node("");
            head.next = chain;
            chain = head;
        }
        Node head = chain;
        Suite.equal(new Object[] {true, 30_000}, remote(slice -> {
            int length = 0;
            for (Node node = head; node != null; node = node.next) {
                length++;
            }
            return all(a.near.contains(b) && b.near.contains(a), length);
        }));
    }

    public static void staticsAreTheDrivers() throws Throwable {
        for (int round = 2; round < 4; round++) {
            Tier.GOLD.price = TABLE[5] = rate = round;
            Run run = Suite.run();
            run.statics(Shipping.class, "Shipping#TABLE", "Shipping#rate", "Shipping#STOP", "Shipping#DATE",
                    "Shipping#TWICE", "Shipping#COMMA", "Shipping$Tier#GOLD", "java.util.Locale#ROOT");
            Task<Suite.Holder> task = slice -> all(TABLE[5], rate, STOP.toString(), LocalDate.parse("02/03/2004", DATE),
                    TWICE.applyAsInt(Tier.GOLD.bonus.applyAsInt(Tier.GOLD.price)), COMMA.split("a,b"));
            Suite.equal(task.run(null).value, remote(run, task));
        }
    }

    public static void anEnumThatOnlyTheCodeNamesHasTheDriversState() throws Throwable {
        Tier.GOLD.price = 77;
        Suite.equal(new Object[] {77}, remote(slice -> all(Tier.values()[0].price)));
    }

    public static void aChangedInputIsSeen() throws Throwable {
        List<Node> nodes = new ArrayList<>(Collections.nCopies(100, new Node("a")));
        Node first = nodes.get(0);
        Task<Suite.Holder> task = slice -> all(nodes.get(0) == first, first.next == null);
        Suite.equal(new Object[] {true, true}, remote(task));
        first.next = first;
        Suite.equal(new Object[] {true, false}, remote(task));
    }

    public static void whatCannotCrossExactlyFailsAGuard() {
        Thread thread = new Thread();
        Runnable lambda = () -> {};
        Suite.guardFails("java.lang.Thread cannot be shipped", () -> remote(slice -> all(thread)));
        Suite.guardFails("a lambda cannot be shipped", () -> remote(slice -> all(lambda)));
        Suite.guardFails("Shipping.undeclared may have changed", () -> remote(slice -> all(undeclared)));
        Suite.guardFails("changes its arguments", () -> remote(slice -> all(new Shifted(1))));
    }
}
