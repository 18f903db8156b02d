import casper.runtime.Run;
import casper.runtime.Task;
import java.io.PrintStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Year;
import java.time.format.DateTimeFormatter;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** A task cannot tell a worker's copies from the originals, or else a guard fails. */
public final class Copies {
    enum Suit { CLUBS, HEARTS }

    record Card(Suit suit, int rank) {}

    interface Limits {
        int[] STEPS = {1, 2};
        List<String> NAMES = List.of("a", new String("b"));
    }

    /** Its initialiser has an effect between the constants that a worker must build. */
    static final class Loud {
        static final String MARK = "copies.loud";
        static final int[] TABLE = {System.getProperty(MARK, "").length() + 7};

        static {
            System.setProperty(MARK, System.getProperty(MARK, "") + "x");
        }

        static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("dd/MM", Locale.ROOT);
        static final IntUnaryOperator CHOSEN = Boolean.getBoolean(MARK) ? x -> x : x -> -x;
        static final PrintStream OUT = System.out;

        static String describe(Suit suit) {
            assert TABLE == null;
            switch (suit) {
                case HEARTS:
                    return DAY.format(LocalDate.ofEpochDay(TABLE[0])) + System.getProperty(MARK, "x");
                default:
                    return "";
            }
        }
    }

    enum Registered {
        ONE;

        Registered() {
            System.setProperty("copies.registered", name());
        }
    }

    static final class Key {
        static int salt;
        int value;

        @Override
        public int hashCode() {
            return value;
        }

        @Override
        public boolean equals(Object other) {
            return other != null && getClass() == other.getClass() && value == ((Key) other).value;
        }
    }

    static final class Salted {
        @Override
        public int hashCode() {
            return Key.salt;
        }

        @Override
        public boolean equals(Object other) {
            return other == this;
        }
    }

    static final class Counted implements Comparable<Counted> {
        int calls;

        @Override
        public int compareTo(Counted other) {
            calls++;
            return 0;
        }

        @Override
        public int hashCode() {
            calls++;
            return 0;
        }

        @Override
        public boolean equals(Object other) {
            return other == this;
        }
    }

    record Sorted(int[] values) {
        Sorted {
            Arrays.sort(values);
        }
    }

    static final class Service {
        final Thread thread = new Thread();
        final int rate = Integer.parseInt("3");
    }

    static final class Finalised {
        @Override
        @SuppressWarnings({"deprecation", "removal"})
        protected void finalize() {
            System.setProperty("copies.finalised", "yes");
        }
    }

    @SuppressWarnings("serial")
    static final class Pair extends AbstractMap.SimpleEntry<String, String> {
        Pair() {
            super("key", "value");
        }
    }

    private static Object remote(Task<Suite.Holder> task, String... statics) throws Throwable {
        System.setProperty("casper.partitions", "1");
        Run run = Suite.run();
        run.statics(Copies.class, statics);
        return run.over(1, task).get(0).value;
    }

    private static void agrees(Task<Suite.Holder> task, String... statics) throws Throwable {
        Suite.equal(task.run(null).value, remote(task, statics));
    }

    private static void refused(String why, Task<Suite.Holder> task, String... statics) {
        Suite.guardFails(why, () -> remote(task, statics));
    }

    private static Suite.Holder all(Object... values) {
        return new Suite.Holder(values);
    }

    /** A map that {@code merge} has filled past its threshold, one that is mostly empty, and a set. */
    private static List<Object> tables() {
        Map<Integer, Integer> full = new HashMap<>();
        Map<Integer, Integer> roomy = new HashMap<>(1024);
        Set<Integer> dense = new HashSet<>(2, 4);
        for (int i = 0; i < 13; i++) {
            full.merge(i * 24, i, Integer::sum);
            roomy.put(i * 24, null);
            dense.add(i * 7);
        }
        return new ArrayList<>(List.of(full, roomy, dense));
    }

    public static void aTaskThatAsksForClassesGetsTheSameClassesAndOrder() throws Throwable {
        List<Object> values = tables();
        Collections.addAll(values, Set.of(1), Map.of(1, 2), List.of(1, 2), Stream.of(1).toList(), Collections.nCopies(2, 1),
                Collections.unmodifiableMap(new HashMap<>(Map.of(1, 2))), Collections.unmodifiableSet(EnumSet.of(Suit.CLUBS)));
        agrees(slice -> all(values.stream().map(value -> value.getClass().getName()).toList(), values.toString()));
        agrees(slice -> all(values.get(0) instanceof LinkedHashMap));
        Object view = new ArrayList<>(values).subList(0, 0);
        refused("SubList cannot be shipped", slice -> all(view instanceof ArrayList));
        Object entry = new HashMap<>(Map.of(1, 2)).entrySet().iterator().next();
        refused("Node cannot be shipped", slice -> all(entry.getClass()));
    }

    @SuppressWarnings("unchecked")
    public static void aNewTableKeepsItsOrderAsTheProgramAddsToIt() throws Throwable {
        List<Object> here = tables();
        List<Object> back = (List<Object>) remote(slice -> new Suite.Holder(tables()));
        for (int i = 0; i < 40; i++) {
            Suite.equal(here.toString(), back.toString());
            for (List<Object> side : List.of(here, back)) {
                ((Map<Integer, Integer>) side.get(0)).put(i * 37, i);
                ((Map<Integer, Integer>) side.get(1)).put(i * 37, i);
                ((Set<Integer>) side.get(2)).add(i * 37);
            }
        }
    }

    private static Object[] constants() {
        return new Object[] {BigDecimal.ZERO, BigDecimal.valueOf(7), BigInteger.TWO, LocalDate.MAX, LocalTime.MAX, Optional.empty(),
            List.of(), Map.of(), Collections.emptyList(), Locale.US, String.CASE_INSENSITIVE_ORDER, DateTimeFormatter.ISO_DATE,
            new BigDecimal("0"), Locale.US.clone()};
    }

    public static void theJdksConstantsStayThemselvesAndTheirEqualsDoNot() throws Throwable {
        Object[] sent = constants();
        Object[] back = (Object[]) remote(slice -> {
            boolean[] same = new boolean[sent.length];
            for (int i = 0; i < same.length; i++) {
                same[i] = sent[i] == constants()[i];
            }
            return all(same, constants(), sent[12] == sent[0] || sent[13] == sent[9]);
        });
        for (int i = 0; i < sent.length; i++) {
            Suite.equal(i < 12, ((boolean[]) back[0])[i]);
            Suite.equal(i < 12, ((Object[]) back[1])[i] == sent[i]);
        }
        Suite.equal(false, back[2]);
    }

    public static void whatTheJdksContainersHoldComesBackAsItself() throws Throwable {
        LocalTime time = LocalTime.of(1, 2);
        List<String> inner = List.of("a");
        List<Object> list = List.of(time, inner, 3);
        TreeMap<LocalTime, Object> sorted = new TreeMap<>(Map.of(time, inner));
        Object[] back = (Object[]) remote(slice -> all(list.get(0), list.get(1), sorted.firstKey(), sorted.get(time)));
        for (int i = 0; i < back.length; i++) {
            Suite.same(i % 2 == 0 ? time : inner, back[i]);
        }
    }

    public static void shippingChangesNoOriginal() throws Throwable {
        BitSet bits = new BitSet();
        bits.set(1000);
        bits.clear(1000);
        int size = bits.size();
        Suite.equal(size, remote(slice -> new Suite.Holder(bits.size())));
        Suite.equal(size, bits.size());
    }

    public static void commonValuesComeBackEqualAndManyRareOnesAreRefused() throws Throwable {
        List<Object> values = List.of(Instant.ofEpochSecond(-5, 7), Duration.ofNanos(-1), LocalTime.of(23, 59, 1, 9), new UUID(-1, 2),
                new Date(-3), BigInteger.TEN.pow(30).negate());
        agrees(slice -> all(Instant.ofEpochSecond(-5, 7), Duration.ofNanos(-1), LocalTime.of(23, 59, 1, 9), new UUID(-1, 2),
                new Date(-3), BigInteger.TEN.pow(30).negate(), values.toString()));
        List<Year> years = Stream.iterate(0, i -> i + 1).limit(200_001).map(Year::of).toList();
        refused("slow to copy", slice -> all(years.get(0)));
    }

    private static BitSet[] emptiedBitSets() {
        BitSet grown = new BitSet();
        grown.set(1000);
        grown.clear();
        return new BitSet[] {grown, new BitSet(1000), new BitSet(0)};
    }

    public static void aNewBitSetKeepsOrLosesItsSizeAsItsOriginalWould() throws Throwable {
        BitSet[] here = emptiedBitSets();
        BitSet[] back = (BitSet[]) remote(slice -> new Suite.Holder(emptiedBitSets()));
        for (int i = 0; i < here.length; i++) {
            Suite.equal(here[i].size(), back[i].size());
            Suite.equal(((BitSet) here[i].clone()).size(), ((BitSet) back[i].clone()).size());
        }
    }

    public static void viewsAndUnknownClassesAreRefused() {
        TreeSet<Integer> tree = new TreeSet<>(List.of(1, 2, 3));
        for (Object value : List.of(tree.headSet(2), List.of(1, 2, 3).subList(0, 2), new IllegalStateException(), new Pair(),
                new Finalised(), Collections.unmodifiableList(List.of(1)), Comparator.nullsFirst(String.CASE_INSENSITIVE_ORDER))) {
            refused("cannot be shipped", slice -> all(value));
        }
        refused("cannot be shipped", slice -> all(tree.headSet(2)));
    }

    public static void aFieldThatIsNotReadNeedNotBeShipped() throws Throwable {
        Service service = new Service();
        agrees(slice -> all(service.rate, service));
        refused("Thread cannot be shipped", slice -> all(service.thread == null));
    }

    public static void identityHashCodesDoNotShow() throws Throwable {
        for (Object value : List.of(new Object(), new int[1], Suit.CLUBS)) {
            List<Object> values = List.of(value);
            refused("identity hash code", slice -> all(values.get(0).hashCode()));
            refused("identity hash code", slice -> all(Objects.hash(values, 1)));
        }
        List<String[]> rows = List.<String[]>of(new String[] {"a"});
        refused("identity hash code", slice -> all("row " + rows.get(0)));
        refused("identity hash code", slice -> all(String.format("%s", rows)));
        int[] cells = {1};
        refused("identity hash code", slice -> all(String.valueOf((Object) cells)));
        refused("identity hash code", slice -> all(List.of(cells).toString()));
        refused("identity hash code", slice -> all(List.of(Suit.CLUBS).hashCode()));
        Map<Card, String> names = new HashMap<>(Map.of(new Card(Suit.CLUBS, 1), "ace"));
        agrees(slice -> {
            String[] row = rows.get(0);
            String name = names.get(new Card(Suit.CLUBS, 1));
            return new Suite.Holder(String.format("%s %d %s", row[0], row.length, name));
        });
    }

    public static void theOrderOfANewTableWithKeysHashedByIdentityDoesNotShow() throws Throwable {
        refused("order differs", slice -> all(new HashSet<>(List.of(Suit.values())).iterator().next()));
        refused("order differs", slice -> all(new ArrayList<>(Set.of("a", "b"))));
        refused("depends on identity hash codes", slice -> {
            Set<Suit> oneBucket = new HashSet<>(1, 9);
            oneBucket.add(Suit.HEARTS);
            oneBucket.add(Suit.CLUBS);
            return all(oneBucket);
        });
        agrees(slice -> new Suite.Holder(new HashSet<>(List.of("b", "a")).iterator().next()));
    }

    public static void theMessageOfAFailedCastDoesNotShow() {
        Object key = new Key();
        refused("class loader", slice -> {
            try {
                return all((Card) key);
            } catch (RuntimeException e) {
                return all(e.getMessage());
            }
        });
    }

    public static void sublistsAreCopiedUnlessTheyOverlapWidely() throws Throwable {
        List<Integer> numbers = new ArrayList<>(Stream.iterate(0, i -> i + 1).limit(20_000).toList());
        List<List<Integer>> windows = numbers.stream().map(i -> numbers.subList(Math.max(0, i - 10), i)).toList();
        agrees(slice -> all(windows.get(50).get(0)));
        List<List<Integer>> prefixes = numbers.stream().map(i -> numbers.subList(0, i)).toList();
        refused("sublists", slice -> all(prefixes.get(50).get(0)));
    }

    public static void aChangeBehindAViewIsShipped() throws Throwable {
        Integer[] cells = new Integer[100];
        List<Integer> view = Collections.unmodifiableList(Arrays.asList(cells));
        for (int value = 0; value < 2; value++) {
            cells[7] = value;
            agrees(slice -> all(view.get(7)));
        }
    }

    public static void tablesWhoseKeysAWorkerWouldFileElsewhereAreRefused() {
        Key key = new Key();
        Set<Key> keys = new HashSet<>(List.of(key));
        key.value = 5;
        refused("a key has changed", slice -> all(keys.contains(key)));
        Set<Salted> salted = new HashSet<>(List.of(new Salted()));
        refused("more than the keys", slice -> all(salted.size()), "Copies$Key#salt");
    }

    public static void copyingRunsNoCodeThatChangesAnObject() {
        Counted key = new Counted();
        for (Map<Counted, Integer> map : List.of(new HashMap<>(Map.of(key, 1)), new LinkedHashMap<>(Map.of(key, 1)))) {
            key.calls = 0;
            refused("changes an object", slice -> all(map.getClass()));
            Suite.equal(0, key.calls);
        }
        Set<Counted> range = new TreeSet<>(List.of(key)).tailSet(key);
        key.calls = 0;
        refused("cannot be shipped", slice -> all(range));
        Suite.equal(0, key.calls);
        refused("may change an object", slice -> all(new HashSet<>(List.of(new Counted()))));
        refused("may change an object", slice -> all(new Sorted(new int[1])));
    }

    public static void aSerialisableLambdaOfTheProgramsIsRefusedBothWays() {
        Runnable sent = (Runnable & Serializable) () -> {};
        refused("a lambda cannot be shipped", slice -> all(sent));
        refused("a lambda cannot be shipped", slice -> all((Runnable & Serializable) () -> {}));
    }

    public static void anInitialisersEffectsAreNotRepeated() throws Throwable {
        agrees(slice -> all(Loud.describe(Suit.HEARTS)), "Copies$Loud#TABLE", "Copies$Loud#DAY");
        Suite.equal("x", System.getProperty(Loud.MARK));
        refused("without repeating an effect", slice -> all(Loud.CHOSEN.applyAsInt(1)), "Copies$Loud#CHOSEN");
        refused("without repeating an effect", slice -> all(Loud.OUT == null));
        refused("without repeating an effect", slice -> all(Registered.ONE));
    }

    public static void anInterfacesConstantsKeepTheirIdentity() throws Throwable {
        Object steps = Limits.STEPS;
        Task<Suite.Holder> task = slice -> all(steps == Limits.STEPS, Limits.NAMES.get(1));
        Object[] back = (Object[]) remote(task, "Copies$Limits#STEPS", "Copies$Limits#NAMES");
        Suite.equal(true, back[0]);
        Suite.same(Limits.NAMES.get(1), back[1]);
        Limits.STEPS[0]++;
        refused("differs on a worker", task, "Copies$Limits#STEPS", "Copies$Limits#NAMES");
    }
}
