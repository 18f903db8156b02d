package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.jdk.HashShape;
import casper.runtime.jdk.Jdk;
import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.SlowChecks;
import casper.runtime.jdk.Trait;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/** A map's value at a key, which is null if the key is absent. */
final class MapAccess extends Access {
    private final Insert insert;
    private final boolean writeOnly;

    MapAccess(Insert insert, boolean writeOnly) {
        super("map", true);
        this.insert = insert;
        this.writeOnly = writeOnly;
    }

    @Override
    boolean suits(Object holder, boolean written) {
        Class<?> type = holder.getClass();
        return type == HashMap.class || JdkClasses.has(type, Trait.WRITE_ENTRIES) && Jdk.isPlain(holder);
    }

    @Override
    Object get(Object holder, Keys keys, int slot) {
        Map<?, ?> map = (Map<?, ?>) holder;
        Object key = keys.key(slot);
        KeyRules.admit(map, key);
        Object value = map.get(key);
        if (value == null && !writeOnly && map.containsKey(key)) {
            throw new GuardFailed("a map holds null at a key that the loop uses");
        }
        return value;
    }

    @Override
    void rehearse(Cells<?> cells) {
        KeyRules.rehearse(cells);
        if (cells.hasSeveralCalls || insert == Insert.MIXED || cells.hasCopiedWrites && growsLate()) {
            requireNotFull(cells);
        }
        for (int slot : cells.written()) {
            Map<?, ?> map = (Map<?, ?>) cells.holder(slot);
            boolean wasPresent = cells.wasPresent(slot);
            if (cells.get(slot) == null && !(writeOnly && insert == Insert.PUT)) {
                if (writeOnly || wasPresent) {
                    throw new GuardFailed("the loop may remove a key from `" + cells.name + "`");
                }
            } else if (insert == Insert.NEVER || insert == Insert.MIXED && map.getClass() == HashMap.class) {
                if (!map.containsKey(cells.key(slot))) {
                    throw new GuardFailed("the place of a new key in `" + cells.name + "` is not known");
                }
            }
        }
    }

    /**
     * Fails if a map may end up full. Whether it would then have grown depends on the loop's last call, which is not
     * known.
     */
    private static void requireNotFull(Cells<?> cells) {
        Map<Object, Integer> sizes = new IdentityHashMap<>();
        for (int slot = 0; slot < cells.size(); slot++) {
            Map<?, ?> map = (Map<?, ?>) cells.holder(slot);
            if (map.getClass() == HashMap.class) {
                boolean isAdded = !cells.isOnlyRead(slot) && !map.containsKey(cells.key(slot));
                sizes.put(map, sizes.getOrDefault(map, map.size()) + (isAdded ? 1 : 0));
            }
        }
        if (isAllSkipped(cells) && cells.onlyHolder().getClass() == HashMap.class) {
            sizes.put(cells.onlyHolder(), ((Map<?, ?>) cells.onlyHolder()).size());
        }
        for (Map.Entry<Object, Integer> map : sizes.entrySet()) {
            if (SlowChecks.run(() -> HashShape.mayBeFullWith(map.getKey(), map.getValue()))) {
                throw new GuardFailed("the order of `" + cells.name
                        + "` depends on whether the loop's last call made it grow");
            }
        }
    }

    @Override
    long bytesToSet(Cells<?> cells, int slot) {
        return cells.wasPresent(slot) ? 0 : ENTRY_BYTES;
    }

    @Override
    long bytesToGrow(Object holder) {
        return holder instanceof HashMap ? ELEMENT_BYTES * ((Map<?, ?>) holder).size() : 0;
    }

    @Override
    void set(Object holder, Cells<?> cells, int slot) {
        Map<Object, Object> map = Unchecked.cast(holder);
        Object key = cells.key(slot);
        Object value = cells.get(slot);
        if (value == null && !writeOnly) {
            return;
        }
        if (insert == Insert.MERGE) {
            map.merge(key, value, (old, given) -> given);
        } else if (insert == Insert.COMPUTE) {
            map.compute(key, (same, old) -> value);
        } else if (insert != Insert.COMPUTE_IF_ABSENT || map.computeIfAbsent(key, same -> value) != value) {
            map.put(key, value);
        }
    }

    /**
     * Except in {@code put}, a full {@code HashMap} grows at the start of the next call. So its order depends on
     * whether the loop made a call after the one that added the last key.
     */
    @Override
    void finish(Cells<?> cells) {
        if (!growsLate()) {
            return;
        }
        BitSet done = new BitSet();
        for (int slot = 0; slot < cells.size(); slot++) {
            int row = cells.row(slot);
            if (!done.get(row) && cells.endsWithRepeat(row)) {
                done.set(row);
                growIfFull(cells.holder(slot));
            }
        }
        if (isAllSkipped(cells)) {
            growIfFull(cells.onlyHolder());
        }
    }

    private boolean growsLate() {
        return insert == Insert.MERGE || insert == Insert.COMPUTE || insert == Insert.COMPUTE_IF_ABSENT;
    }

    /** Whether there were calls, and a gate has skipped them all. */
    private static boolean isAllSkipped(Cells<?> cells) {
        return cells.size() == 0 && cells.endsWithRepeat(0);
    }

    private static void growIfFull(Object map) {
        if (map.getClass() == HashMap.class) {
            Unchecked.<Map<Object, Object>>cast(map).computeIfAbsent(null, none -> null);
        }
    }
}
