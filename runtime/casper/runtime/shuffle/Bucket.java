package casper.runtime.shuffle;

import casper.runtime.GuardFailed;
import casper.runtime.Part;
import casper.runtime.state.Keyed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The keys of one hash bucket, from one slice or from all. Values are combined in slice order, and each key remembers
 * where it was first seen, so that a shuffle needs no commutative combiner and loses no order.
 */
public final class Bucket {
    /** One for each of the part's tables. */
    private final List<Portion> portions = new ArrayList<>();

    /** What is left of the part of the slice that has this bucket's number, once its tables are taken out. */
    private Rest rest;

    private static final class Portion {
        final Keyed table;

        /**
         * For each slot, where its key was first seen: the slice in the high 32 bits, and its slot in that slice's
         * table in the low ones.
         */
        long[] origins = {};

        Portion(Keyed like) {
            table = like.blank();
        }

        void take(Keyed later, int slot, long origin) {
            int next = table.size();
            table.take(later, slot);
            if (table.size() > next) {
                origins = next < origins.length ? origins : Arrays.copyOf(origins, 2 * next + 1);
                origins[next] = origin;
            }
        }
    }

    /** A part whose tables have been emptied, with each table's former size and whether it ended with a repeat. */
    private static final class Rest {
        Part part;
        int[] sizes;
        boolean[] repeats;
    }

    /** The places, among the part's objects, of the tables that can be shuffled. */
    static int[] tables(Part part) {
        List<Object> objects = part.objects();
        return IntStream.range(0, objects.size())
                .filter(i -> objects.get(i) instanceof Keyed && ((Keyed) objects.get(i)).blank() != null).toArray();
    }

    /** Deals the keys of a slice's tables out to the buckets. */
    public static Bucket[] split(Part part, int slice, int count) {
        Bucket[] buckets = new Bucket[count];
        Arrays.setAll(buckets, i -> new Bucket());
        int[] places = tables(part);
        Rest rest = new Rest();
        rest.part = part;
        rest.sizes = new int[places.length];
        rest.repeats = new boolean[places.length];
        buckets[slice].rest = rest;
        for (int t = 0; t < places.length; t++) {
            Keyed table = (Keyed) part.objects().get(places[t]);
            for (Bucket bucket : buckets) {
                bucket.portions.add(new Portion(table));
            }
            for (int slot = 0; slot < table.size(); slot++) {
                buckets[of(table.keyAt(slot), count)].portions.get(t).take(table, slot, (long) slice << 32 | slot);
            }
            rest.sizes[t] = table.size();
            rest.repeats[t] = table.endsWithRepeat();
            part.objects().set(places[t], table.blank());
        }
        return buckets;
    }

    /**
     * The bucket of a key. It mixes the hash code differently from the tables, or a bucket's keys would crowd one
     * corner of its table.
     */
    private static int of(Object key, int count) {
        int hash = key == null ? 0 : key instanceof Enum ? ((Enum<?>) key).name().hashCode() : key.hashCode();
        return Math.floorMod((hash ^ hash >>> 15) * 0x2C1B3C6D >> 8, count);
    }

    /** Takes the same bucket of the next slice. */
    public void absorb(Bucket later) {
        rest = rest == null ? later.rest : rest;
        for (int t = 0; t < portions.size(); t++) {
            Portion from = later.portions.get(t);
            for (int slot = 0; slot < from.table.size(); slot++) {
                portions.get(t).take(from.table, slot, from.origins[slot]);
            }
        }
    }

    /** Rebuilds the slices' parts. Each key is only in the first part that saw it, with the combined value. */
    public static List<Part> gather(List<Bucket> buckets) {
        List<Part> parts = new ArrayList<>();
        for (Bucket bucket : buckets) {
            parts.add(bucket.rest.part);
        }
        int[] places = tables(parts.get(0));
        for (int t = 0; t < places.length; t++) {
            int[] taken = new int[buckets.size()];
            for (int slice = 0; slice < parts.size(); slice++) {
                refill((Keyed) parts.get(slice).objects().get(places[t]), t, slice, buckets, taken);
            }
        }
        return parts;
    }

    /** @param taken how many slots of each bucket belong to earlier slices */
    private static void refill(Keyed table, int t, int slice, List<Bucket> buckets, int[] taken) {
        Rest rest = buckets.get(slice).rest;
        int[] owners = new int[rest.sizes[t]];
        Arrays.fill(owners, -1);
        for (int b = 0; b < buckets.size(); b++) {
            Portion portion = buckets.get(b).portions.get(t);
            for (int slot = taken[b]; slot < portion.table.size() && portion.origins[slot] >>> 32 == slice; slot++) {
                // Equal keys have met only if every worker hashed them as this JVM does.
                if (of(portion.table.keyAt(slot), buckets.size()) != b) {
                    throw new GuardFailed("a key has another hash code on a worker");
                }
                owners[(int) portion.origins[slot]] = b;
            }
        }
        for (int b : owners) {
            if (b >= 0) {
                table.take(buckets.get(b).portions.get(t).table, taken[b]++);
            }
        }
        table.endWithRepeat(rest.repeats[t] || owners.length > 0 && owners[owners.length - 1] < 0);
    }
}
