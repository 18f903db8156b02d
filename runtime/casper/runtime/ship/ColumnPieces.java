package casper.runtime.ship;

import casper.runtime.Slice;
import casper.runtime.job.SliceRunner;
import casper.runtime.schedule.Columns;
import casper.runtime.schedule.Slicing;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;

/** Cuts a pass's {@link Columns} into one piece for each slice, so that a worker fetches only what its slices read. */
public final class ColumnPieces {
    /**
     * Each array's latest pieces, by {@link Slice#number}. An unchanged piece keeps its name, so that an engine need
     * not send it again.
     */
    private static final Map<Object, SoftReference<Piece[]>> LATEST = new WeakHashMap<>();

    private static final class Piece {
        final String name = UUID.randomUUID().toString();
        final byte[] bytes;

        Piece(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    /** How a worker finds its slice's columns among a job's inputs. */
    static final class PieceNames implements Serializable {
        private static final long serialVersionUID = 1;

        private final int start;

        /** By slice, then by array. */
        private final String[][] names;

        private PieceNames(int start, String[][] names) {
            this.start = start;
            this.names = names;
        }

        /** For each distinct array, its pieces by slice. */
        List<List<String>> byArray() {
            Set<List<String>> arrays = new LinkedHashSet<>();
            for (int i = 0; i < names[0].length; i++) {
                List<String> pieces = new ArrayList<>();
                for (String[] ofSlice : names) {
                    pieces.add(ofSlice[i]);
                }
                arrays.add(pieces);
            }
            arrays.removeIf(pieces -> pieces.contains(null));
            return new ArrayList<>(arrays);
        }

        Columns fetch(Slice slice, SliceRunner.Context context) throws IOException {
            Object[] pieces = new Object[names[slice.index].length];
            for (int i = 0; i < pieces.length; i++) {
                String name = names[slice.index][i];
                byte[] bytes = name == null ? null : context.input(name);
                pieces[i] = bytes == null ? null : ShippedJob.coding(() -> new Wire(bytes).array());
            }
            return new Columns(start, index(start, slice.from), pieces);
        }
    }

    private ColumnPieces() {}

    /**
     * The array index of a position, but at least 0. No piece starts below 0, so reading a negative index still throws.
     */
    private static int index(int start, long position) {
        return (int) Math.max(0, Math.min(start + position, Integer.MAX_VALUE));
    }

    /** Adds each slice's pieces to {@code inputs}. */
    static PieceNames cut(Columns columns, Slicing slicing, Map<String, byte[]> inputs) {
        Object[] arrays = columns.arrays;
        String[][] names = new String[slicing.slices()][arrays.length];
        Map<Object, Piece[]> cuts = new HashMap<>();
        for (int i = 0; i < arrays.length; i++) {
            Piece[] pieces = arrays[i] == null ? new Piece[0]
                    : cuts.computeIfAbsent(arrays[i], array -> cut(array, columns.start, slicing));
            for (int slice = 0; slice < pieces.length; slice++) {
                names[slice][i] = pieces[slice].name;
                inputs.put(pieces[slice].name, pieces[slice].bytes);
            }
        }
        return new PieceNames(columns.start, names);
    }

    private static Piece[] cut(Object array, int start, Slicing slicing) {
        Piece[] earlier;
        synchronized (LATEST) {
            earlier = LATEST.containsKey(array) ? LATEST.get(array).get() : null;
        }
        int count = slicing.slice(slicing.slices() - 1, null).number + 1;
        Piece[] latest = earlier == null ? new Piece[count] : Arrays.copyOf(earlier, Math.max(earlier.length, count));
        int length = Array.getLength(array);
        Piece[] pieces = new Piece[slicing.slices()];
        for (int i = 0; i < pieces.length; i++) {
            Slice slice = slicing.slice(i, null);
            byte[] bytes = Wire.of(array, Math.min(length, index(start, slice.from)),
                    Math.min(length, index(start, slice.to)));
            Piece old = latest[slice.number];
            pieces[i] = old != null && Arrays.equals(old.bytes, bytes) ? old : new Piece(bytes);
            latest[slice.number] = pieces[i];
        }
        synchronized (LATEST) {
            LATEST.put(array, new SoftReference<>(latest));
        }
        return pieces;
    }

    /** The names of the pieces that a later job could still need. */
    public static Set<String> current() {
        Set<String> names = new HashSet<>();
        synchronized (LATEST) {
            for (SoftReference<Piece[]> reference : LATEST.values()) {
                Piece[] pieces = reference.get();
                for (int i = 0; pieces != null && i < pieces.length; i++) {
                    if (pieces[i] != null) {
                        names.add(pieces[i].name);
                    }
                }
            }
        }
        return names;
    }
}
