package casper.runtime.shuffle;

import casper.runtime.GuardFailed;
import casper.runtime.JoinIndex;
import casper.runtime.Part;
import casper.runtime.Task;
import casper.runtime.schedule.SourceSlice;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicLong;

/** A worker's side of a {@link ShuffleJoin}: answers one slice from its shares, and notes the keys that they lack. */
public final class ShareReader {
    private static final ThreadLocal<ShareReader> CURRENT = new ThreadLocal<>();

    /**
     * Counts the reads of rows that no key led to. Throwing is not enough, because the program's own code may catch the
     * exception.
     */
    private static final AtomicLong STRAYS = new AtomicLong();

    private final Share[] shares;
    private final List<Map<Object, Integer>> firsts = new ArrayList<>();
    private final List<List<Object>> wanted = new ArrayList<>();

    /** Stands for a join's rows. */
    static final class Rows extends AbstractList<Object> implements RandomAccess {
        private final int join;
        private final int size;

        Rows(int join, int size) {
            this.join = join;
            this.size = size;
        }

        @Override
        public Object get(int position) {
            Share share = current().shares[join];
            return share.rows[place(share, position)];
        }

        /**
         * Searching and iterating come through here. They fail, since only some rows are present and the original list
         * may treat null differently.
         */
        @Override
        public ListIterator<Object> listIterator(int position) {
            throw stray();
        }

        @Override
        public Iterator<Object> iterator() {
            throw stray();
        }

        @Override
        public List<Object> subList(int from, int to) {
            throw stray();
        }

        @Override
        public int size() {
            return size;
        }
    }

    /** Stands for a join's index. */
    static final class Matches implements JoinIndex.Matches {
        private final int join;

        Matches(int join) {
            this.join = join;
        }

        @Override
        public int first(Object key) {
            ShareReader reader = current();
            Integer first = reader.firsts.get(join).putIfAbsent(key, -1);
            if (first == null) {
                reader.wanted.get(join).add(key);
            }
            return first == null ? -1 : first;
        }

        @Override
        public int next(int position) {
            Share share = current().shares[join];
            return share.nexts[place(share, position)];
        }
    }

    public ShareReader(Share[] shares) {
        this.shares = shares;
        for (Share share : shares) {
            Map<Object, Integer> own = new HashMap<>();
            for (int i = 0; i < share.keys.length; i++) {
                own.put(share.keys[i], share.firsts[i]);
            }
            firsts.add(own);
            wanted.add(new ArrayList<>());
        }
    }

    /**
     * Runs a slice. If it asked for keys that it lacks, the result is those keys, and any exit or exception is ignored.
     */
    public Part run(SourceSlice slice, Task<?> task, Iterator<?> partition) throws Throwable {
        long strays = STRAYS.get();
        Part part = null;
        Throwable failure = null;
        CURRENT.set(this);
        try {
            part = slice.run(task, partition);
        } catch (Throwable e) {
            failure = e;
        } finally {
            CURRENT.remove();
        }
        if (STRAYS.get() != strays) {
            throw outOfReach();
        }
        if (wanted.stream().anyMatch(keys -> !keys.isEmpty())) {
            return new ShuffleJoin.Wanted(wanted);
        }
        if (failure != null) {
            throw failure;
        }
        return part;
    }

    private static ShareReader current() {
        ShareReader reader = CURRENT.get();
        if (reader == null) {
            throw stray();
        }
        return reader;
    }

    private static int place(Share share, int position) {
        int place = Arrays.binarySearch(share.positions, position);
        if (place < 0) {
            throw stray();
        }
        return place;
    }

    private static GuardFailed stray() {
        STRAYS.incrementAndGet();
        return outOfReach();
    }

    private static GuardFailed outOfReach() {
        return new GuardFailed("the loop reads a join's rows by more than their keys");
    }
}
