package casper.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses between merging the slices' tables on the driver and a shuffle, by the keys that the driver would get. */
final class KeyCount {
    private static final String PROPERTY = "casper.shuffle.keys";
    private static final int MANY_KEYS = 1_000_000;

    /** A shuffle handles each key twice more, so it needs more than twice the driver's one thread. */
    private static final int FEWEST_CORES = 4;

    /** The fragments whose shuffle has failed. */
    private static final Set<String> MERGED = ConcurrentHashMap.newKeySet();

    private KeyCount() {}

    /** @param elements how many the source has, or an estimate */
    static boolean wantsShuffle(Run run, Engine engine, Slicing slicing, long elements, Task<?> task) throws Throwable {
        int slices = slicing.slices();
        boolean small = engine.parallelism() < FEWEST_CORES && System.getProperty(PROPERTY) == null;
        if (slices < 2 || small || MERGED.contains(run.id)) {
            return false;
        }
        // A sample would pull a partition through the driver, so each element is taken to have a key of its own.
        double keys = slicing.distributed != null ? elements : slices * perSlice(slicing, elements, task);
        run.estimate("keys to merge", keys);
        return keys >= Settings.count(PROPERTY, MANY_KEYS);
    }

    /** Heaps' law: twice the elements have a fixed multiple of the keys, which two samples show. */
    private static double perSlice(Slicing slicing, long elements, Task<?> task) throws Throwable {
        long sample = Math.min(Run.SAMPLE, elements);
        double half = keys(slicing, sample / 2, task);
        double whole = keys(slicing, sample, task);
        double growth = half == 0 ? 1 : Math.min(1, Math.log(whole / half) / Math.log(2));
        return whole == 0 ? 0 : whole * Math.pow((double) elements / slicing.slices() / sample, growth);
    }

    private static double keys(Slicing slicing, long elements, Task<?> task) throws Throwable {
        Part part = slicing.first(elements).sample(task, elements);
        long keys = 0;
        for (int place : Bucket.tables(part)) {
            keys += ((Keyed) part.objects().get(place)).size();
        }
        return keys;
    }

    static void shuffleFailed(Run run) {
        MERGED.add(run.id);
    }
}
