import casper.runtime.Part;
import casper.runtime.Run;
import casper.runtime.Task;
import casper.runtime.state.Keyed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Many keys, for an engine that ships its tasks. The combiner is concatenation, which is not commutative. */
public final class Shuffles {
    static final class Texts implements Keyed {
        final List<Object> keys = new ArrayList<>();
        final Map<Object, String> values = new LinkedHashMap<>();
        boolean repeat;

        void emit(Object key, String value) {
            repeat = values.containsKey(key);
            if (!repeat) {
                keys.add(key);
            }
            values.merge(key, value, String::concat);
        }

        @Override
        public int size() {
            return keys.size();
        }

        @Override
        public Object keyAt(int slot) {
            return keys.get(slot);
        }

        @Override
        public Keyed blank() {
            return new Texts();
        }

        @Override
        public void take(Keyed later, int slot) {
            emit(later.keyAt(slot), ((Texts) later).values.get(later.keyAt(slot)));
        }

        @Override
        public boolean endsWithRepeat() {
            return repeat;
        }

        @Override
        public void endWithRepeat(boolean repeat) {
            this.repeat = repeat;
        }
    }

    static final class Grouped extends Part {
        final List<Object> objects = new ArrayList<>(List.of(new Texts()));
        Object other;

        Texts texts() {
            return (Texts) objects.get(0);
        }

        @Override
        public List<Object> objects() {
            return objects;
        }
    }

    private static Task<Grouped> grouping(Object[] keys) {
        return slice -> {
            Grouped part = new Grouped();
            for (int k = (int) slice.from; k < slice.to; k++) {
                part.texts().emit(keys[k], k + ";");
            }
            part.other = slice.index;
            return part;
        };
    }

    private static List<Grouped> run(String id, int count, Task<Grouped> task) throws Throwable {
        System.setProperty("casper.shuffle.keys", "100");
        Run run = new Run(id, 1, 1);
        run.keyed();
        List<Grouped> parts = run.over(count, task);
        run.committed();
        return parts;
    }

    private static List<Grouped> groupsAsTheLoopDoes(String id, Object[] keys) throws Throwable {
        Texts expected = new Texts();
        for (int k = 0; k < keys.length; k++) {
            expected.emit(keys[k], k + ";");
        }
        Texts merged = new Texts();
        List<Grouped> parts = run(id, keys.length, grouping(keys));
        for (Grouped part : parts) {
            Suite.equal(parts.indexOf(part), part.other);
            part.texts().keys.forEach(key -> merged.emit(key, part.texts().values.get(key)));
            merged.repeat |= part.texts().repeat;
        }
        Suite.equal(List.copyOf(expected.values.entrySet()), List.copyOf(merged.values.entrySet()));
        Suite.equal(expected.repeat, merged.repeat);
        return parts;
    }

    private static boolean shuffled() throws Exception {
        return Suite.lastTrace().contains("\"shuffles\": 1");
    }

    public static void manyKeysKeepTheirOrderThroughAShuffle() throws Throwable {
        Object[] keys = new Random(3).ints(2000, 0, 500).mapToObj(i -> i == 7 ? null : "k" + i).toArray();
        keys[1999] = keys[3] = "ends the first slice's keys and the last's";
        List<Grouped> parts = groupsAsTheLoopDoes("many", keys);
        Suite.equal(true, shuffled());
        Suite.equal(Arrays.stream(keys).distinct().count(), parts.stream().mapToLong(p -> p.texts().size()).sum());
        Suite.same(keys[0], parts.get(0).texts().keyAt(0));
    }

    public static void fewKeysAreMerged() throws Throwable {
        groupsAsTheLoopDoes("few", new Random(4).ints(2000, 0, 5).boxed().toArray());
        Suite.equal(false, shuffled());
        Suite.contains(Suite.lastTrace(), "\"keys to merge\": 25.0");
    }

    public static void keysThatHashByIdentityAreMerged() throws Throwable {
        Object[] pool = Stream.generate(Object::new).limit(300).toArray();
        groupsAsTheLoopDoes("identity", new Random(5).ints(2000, 0, pool.length).mapToObj(i -> pool[i]).toArray());
        Suite.equal(false, shuffled());
    }

    public static void aNewObjectInTwoOutputsStaysOne() throws Throwable {
        for (Grouped part : run("shared", 2000, slice -> {
            Grouped made = new Grouped();
            for (long k = slice.from; k < slice.to; k++) {
                made.texts().emit("k" + k, "");
            }
            made.other = new ArrayList<>(made.texts().keys);
            return made;
        })) {
            for (int slot = 0; slot < 400; slot++) {
                Suite.same(((List<?>) part.other).get(slot), part.texts().keyAt(slot));
            }
        }
    }

    public static void aFailureEndsAShuffleWhoseLaterSlicesHang() {
        Task<Grouped> grouping = grouping(new Random(6).ints(2000).boxed().toArray());
        Suite.guardFails("threw java.lang.ArithmeticException", () -> run("failing", 2000, slice -> {
            if (slice.index == 1) {
                throw new ArithmeticException();
            } else if (slice.index > 1) {
                Suite.hang();
            }
            return grouping.run(slice);
        }));
    }
}
