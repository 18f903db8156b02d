package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Trait;
import java.util.Arrays;
import java.util.Collections;
import java.util.PriorityQueue;

/**
 * The largest few of some numbers or strings, as a bounded queue keeps them. It never changes.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Top {
    private final int bound;

    /** The largest first. */
    private final Object[] items;

    /** Whether these are just the items that the queue held before the loop. */
    private final boolean isAsFound;

    private Top(int bound, Object[] items, boolean isAsFound) {
        this.isAsFound = isAsFound;
        this.bound = bound;
        this.items = items;
    }

    /** The item is not null, and the bound is positive. */
    public static Top of(Object item, int bound) {
        return new Top(bound, new Object[] {item}, false);
    }

    /** The largest of both, as many as the smaller bound allows. */
    public Top with(Top other) {
        int limit = Math.min(bound, other.bound);
        if (!isAsFound && limit == bound && items.length == limit && other.items.length > 0
                && !before(items[limit - 1], other.items[0])) {
            return this;
        }
        Object[] merged = new Object[Math.min(limit, items.length + other.items.length)];
        if (other.items.length == 1) {
            insert(other.items[0], merged);
            return new Top(limit, merged, false);
        }
        for (int at = 0, own = 0, others = 0; at < merged.length; at++) {
            boolean takesOther = own == items.length
                    || others < other.items.length && before(items[own], other.items[others]);
            merged[at] = takesOther ? other.items[others++] : items[own++];
        }
        return new Top(limit, merged, false);
    }

    /**
     * Fills {@code merged} with the largest of these items and one more. It is the step for each element, so it only
     * copies.
     */
    private void insert(Object item, Object[] merged) {
        int at = 0;
        for (int end = Math.min(items.length, merged.length); at < end; ) {
            int middle = (at + end) >>> 1;
            if (before(items[middle], item)) {
                end = middle;
            } else {
                at = middle + 1;
            }
        }
        System.arraycopy(items, 0, merged, 0, at);
        if (at < merged.length) {
            merged[at] = item;
            System.arraycopy(items, at, merged, at + 1, merged.length - at - 1);
        }
    }

    private static boolean before(Object a, Object b) {
        return Unchecked.<Comparable<Object>>cast(a).compareTo(b) < 0;
    }

    /** All that a {@code PriorityQueue} in natural order holds. */
    static final class Held extends Access {
        Held() {
            super("list", false);
        }

        @Override
        boolean suits(Object holder, boolean written) {
            return JdkClasses.has(holder.getClass(), Trait.WRITE_LARGEST) && Jdk.comparator(holder) == null;
        }

        @Override
        Object get(Object holder, Keys keys, int slot) {
            Object[] items = ((PriorityQueue<?>) holder).toArray();
            for (Object item : items) {
                if (!JdkClasses.isValue(item.getClass())) {
                    throw new GuardFailed("a queue holds a " + item.getClass().getName());
                }
            }
            Arrays.sort(items, Collections.reverseOrder());
            return new Top(Integer.MAX_VALUE, items, true);
        }

        @Override
        void set(Object holder, Cells<?> cells, int slot) {
            // A queue that took nothing in is left alone, so that its order and its iterators stay valid.
            Top top = (Top) cells.get(slot);
            if (top.isAsFound || Arrays.equals(top.items, ((Top) get(holder, cells, slot)).items)) {
                return;
            }
            PriorityQueue<Object> queue = Unchecked.cast(holder);
            queue.clear();
            queue.addAll(Arrays.asList(top.items));
        }
    }
}
