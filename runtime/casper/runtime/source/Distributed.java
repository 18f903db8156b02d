package casper.runtime.source;

import casper.runtime.GuardFailed;
import casper.runtime.Slice;
import casper.runtime.schedule.Engine;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/**
 * A read-only list whose elements live on an engine. A plan over it runs one slice on each partition, where that
 * partition is. Any other code fetches one partition at a time.
 */
public abstract class Distributed<T> extends AbstractList<T> {
    /** Set on a thread while it runs a slice over a partition. */
    static final ThreadLocal<PartitionReader> READER = new ThreadLocal<>();

    private long[] boundaries;
    private List<T> fetched = Collections.emptyList();
    private long fetchedFrom;

    /** How many elements each partition has; there is at least one partition. */
    protected abstract long[] count();

    protected abstract List<T> fetch(int partition);

    /** An engine that runs one task on each of this list's partitions. */
    protected abstract Engine engine();

    final synchronized long[] boundaries() {
        if (boundaries == null) {
            long[] counts = count();
            long[] sums = new long[counts.length + 1];
            for (int i = 0; i < counts.length; i++) {
                sums[i + 1] = sums[i] + counts[i];
            }
            boundaries = sums;
        }
        return boundaries;
    }

    @Override
    public final int size() {
        long size = boundaries()[boundaries.length - 1];
        if (size > Integer.MAX_VALUE) {
            throw new IllegalStateException("a List cannot hold " + size + " elements");
        }
        return (int) size;
    }

    @Override
    @SuppressWarnings("unchecked")
    public final T get(int index) {
        PartitionReader reader = READER.get();
        if (reader != null && reader.list != this && reader.list != null) {
            throw outOfReach();
        }
        return reader != null ? (T) reader.at(index) : getFetched(index);
    }

    private synchronized T getFetched(int index) {
        if (index < fetchedFrom || index >= fetchedFrom + fetched.size()) {
            if (index < 0 || index >= size()) {
                throw new IndexOutOfBoundsException("Index " + index + " out of bounds for length " + size());
            }
            int partition = Math.max(Math.abs(Arrays.binarySearch(boundaries, index) + 1) - 1, 0);
            while (boundaries[partition + 1] <= index) {
                partition++;
            }
            fetched = fetch(partition);
            fetchedFrom = boundaries[partition];
        }
        return fetched.get((int) (index - fetchedFrom));
    }

    public static GuardFailed outOfReach() {
        return new GuardFailed("the loop reads distributed data out of order");
    }

    /** What a worker has in place of the list whose partitions it reads. */
    public static Distributed<Object> standIn(final int size) {
        return new Distributed<Object>() {
            @Override
            protected long[] count() {
                return new long[] {size};
            }

            @Override
            protected List<Object> fetch(int partition) {
                throw outOfReach();
            }

            @Override
            protected Engine engine() {
                throw outOfReach();
            }
        };
    }

    /** Streams a partition, so that it need not fit in memory. */
    static final class PartitionReader {
        /** The list that the partition belongs to. Null on a worker, which has only a stand-in for it. */
        private final Distributed<?> list;
        private final Slice slice;
        private final Iterator<?> partition;
        private long next;
        private Object current;

        PartitionReader(Distributed<?> list, Slice slice, Iterator<?> partition) {
            this.list = list;
            this.slice = slice;
            this.partition = partition;
            next = slice.from;
        }

        Object at(int index) {
            if (index < Math.max(next - 1, slice.from) || index >= slice.to || slice.cancelled()) {
                throw outOfReach();
            }
            for (; next <= index; next++) {
                current = partition.next();
            }
            return current;
        }
    }
}
