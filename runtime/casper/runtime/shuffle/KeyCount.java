package casper.runtime.shuffle;

import casper.runtime.Part;
import casper.runtime.schedule.Engine;
import casper.runtime.schedule.Pass;
import casper.runtime.schedule.Slicing;
import casper.runtime.settings.CostModel;
import casper.runtime.settings.Settings;
import casper.runtime.state.Keyed;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses between merging the slices' tables on the driver and a shuffle, by the keys that the driver would get. */
public final class KeyCount {
    private static final String PROPERTY = "casper.shuffle.keys";

    /** The ids of the fragments whose shuffle has failed, and whose tables are therefore merged on the driver. */
    private static final Set<String> FAILED_SHUFFLES = ConcurrentHashMap.newKeySet();

    private KeyCount() {}

    public static boolean wantsShuffle(Engine engine, Pass<?> pass) throws Throwable {
        int slices = pass.slicing.slices();
        boolean small = engine.parallelism() < CostModel.FEWEST_SHUFFLE_CORES && System.getProperty(PROPERTY) == null;
        if (slices < 2 || small || FAILED_SHUFFLES.contains(pass.trace.fragment())) {
            return false;
        }
        // A sample would pull a partition through the driver, so each element is taken to have a key of its own.
        double keys = pass.slicing.isPartitioned ? pass.elements : slices * perSlice(pass);
        pass.trace.estimate("keys to merge", keys);
        return keys >= Settings.count(PROPERTY, CostModel.SHUFFLE_KEYS);
    }

    /** By Heaps' law, doubling the elements multiplies the keys by a fixed factor. Two samples show that factor. */
    private static double perSlice(Pass<?> pass) throws Throwable {
        long sample = Math.min(Slicing.SAMPLE, pass.elements);
        double half = keys(pass, sample / 2);
        double whole = keys(pass, sample);
        double growth = half == 0 ? 1 : Math.min(1, Math.log(whole / half) / Math.log(2));
        return whole == 0 ? 0 : whole * Math.pow((double) pass.elements / pass.slicing.slices() / sample, growth);
    }

    private static double keys(Pass<?> pass, long elements) throws Throwable {
        Part part = pass.slicing.sample(pass.task, elements, pass.declared.columns);
        long keys = 0;
        for (int place : Bucket.tables(part)) {
            keys += ((Keyed) part.objects().get(place)).size();
        }
        return keys;
    }

    /** Makes this fragment's later passes merge their tables on the driver. */
    public static void shuffleFailed(Pass<?> pass) {
        FAILED_SHUFFLES.add(pass.trace.fragment());
    }
}
