package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.SlowChecks;
import casper.runtime.jdk.Trait;
import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.StringJoiner;

/**
 * What {@code add} appends to a list, a queue or a {@code StringJoiner}, and {@code write} to a byte array's stream.
 */
final class ItemsAccess extends Access {
    ItemsAccess() {
        super("list", false);
    }

    @Override
    boolean suits(Object holder, boolean written) {
        Class<?> type = holder.getClass();
        return JdkClasses.has(type, Trait.WRITE_ITEMS) && (type != PriorityQueue.class || Jdk.isPlain(holder));
    }

    @Override
    Object get(Object holder, Keys keys, int slot) {
        return new Seq<Object>();
    }

    @Override
    void rehearse(Cells<?> cells) {
        for (int slot : cells.written()) {
            Object holder = cells.holder(slot);
            if (length(holder, (Seq<?>) cells.get(slot)) >= LONGEST) {
                throw new GuardFailed("`" + cells.name + "` may grow too long");
            }
            if (!JdkClasses.has(holder.getClass(), Trait.REFUSES_NULL_ITEMS)) {
                continue;
            }
            List<?> items = ((Seq<?>) cells.get(slot)).items();
            if (items.contains(null)) {
                throw new GuardFailed("`" + cells.name + "` refuses null");
            }
            if (holder instanceof PriorityQueue) {
                // Adding to a priority queue compares items, which may throw. A copy with the same array makes the same
                // comparisons.
                PriorityQueue<Object> queue = Unchecked.cast(holder);
                PriorityQueue<Object> copy = SlowChecks.run(() -> new PriorityQueue<>(queue));
                for (Object item : items) {
                    KeyRules.requireJdkOrder(item);
                    copy.add(item);
                }
            }
        }
    }

    /** About how long the holder gets. A joiner does not tell its delimiter. */
    private static long length(Object holder, Seq<?> added) {
        long length = size(holder);
        for (List<?> chunk : added.chunks()) {
            length += chunk.size();
            if (holder instanceof StringJoiner) {
                for (Object item : chunk) {
                    length += String.valueOf(item).length();
                }
            }
        }
        return length;
    }

    private static int size(Object holder) {
        if (holder instanceof ByteArrayOutputStream) {
            return ((ByteArrayOutputStream) holder).size();
        }
        return holder instanceof StringJoiner ? ((StringJoiner) holder).length() : ((Collection<?>) holder).size();
    }

    @Override
    long bytesToSet(Cells<?> cells, int slot) {
        Object holder = cells.holder(slot);
        long each = holder instanceof LinkedList ? 2 * ELEMENT_BYTES : ELEMENT_BYTES;
        long bytes = 0;
        for (List<?> chunk : ((Seq<?>) cells.get(slot)).chunks()) {
            bytes += each * chunk.size();
        }
        return bytes;
    }

    @Override
    long bytesToGrow(Object holder) {
        return (holder instanceof ByteArrayOutputStream ? 2L : ELEMENT_BYTES) * size(holder);
    }

    @Override
    void set(Object holder, Cells<?> cells, int slot) {
        for (List<?> chunk : ((Seq<?>) cells.get(slot)).chunks()) {
            if (holder instanceof StringJoiner) {
                for (Object item : chunk) {
                    ((StringJoiner) holder).add((String) item);
                }
            } else if (holder instanceof ByteArrayOutputStream) {
                for (Object item : chunk) {
                    ((ByteArrayOutputStream) holder).write((Byte) item);
                }
            } else {
                Unchecked.<Collection<Object>>cast(holder).addAll(chunk);
            }
        }
    }
}
