package casper.runtime;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Joins whose inner sides are too large to broadcast. The task goes out without them, and each slice names the keys
 * that it looks for. The driver sends it the rows of those keys, and the slice runs again. Slices stay consecutive, so
 * the results keep their order.
 */
final class ShuffleJoin {
    private final List<JoinIndex> indexes = new ArrayList<>();
    private final List<List<?>> rows = new ArrayList<>();

    /** What a slice gives in place of its part while it lacks rows: for each join, the keys that it could not look up. */
    static final class Wanted extends Part {
        final List<List<Object>> keys;

        Wanted(List<List<Object>> keys) {
            this.keys = keys;
        }
    }

    /** A list has one stand-in, so a second join over it ends in a broadcast. */
    void add(JoinIndex index, List<?> list) {
        boolean isLarge = list.size() > Settings.count("casper.broadcast.rows", 1_000_000);
        if (isLarge && !(list instanceof Distributed) && rows.stream().noneMatch(other -> other == list)) {
            indexes.add(index);
            rows.add(list);
        }
    }

    boolean isEmpty() {
        return indexes.isEmpty();
    }

    /** What the workers get in place of the indexes and the rows. */
    Map<Object, Object> standIns() {
        Map<Object, Object> standIns = new IdentityHashMap<>();
        for (int join = 0; join < indexes.size(); join++) {
            standIns.put(indexes.get(join), indexes.get(join).standIn(join));
            standIns.put(rows.get(join), new ShareReader.Rows(join, rows.get(join).size()));
        }
        return standIns;
    }

    /** One job over all the slices, given each one's shares. */
    interface Round {
        List<Part> run(List<Share[]> shares) throws Throwable;
    }

    /** One join's rows may name the next one's keys, so it takes up to one round for each, and a last one. */
    List<Part> run(int slices, Round round) throws Throwable {
        List<List<Set<Object>>> asked = new ArrayList<>();
        for (int slice = 0; slice < slices; slice++) {
            asked.add(new ArrayList<>());
            for (int join = 0; join < indexes.size(); join++) {
                asked.get(slice).add(new LinkedHashSet<>());
            }
        }
        for (int rounds = 0; rounds <= indexes.size(); rounds++) {
            List<Share[]> shares = new ArrayList<>();
            for (List<Set<Object>> keys : asked) {
                shares.add(sharesOf(keys));
            }
            List<Part> parts = round.run(shares);
            if (parts.stream().noneMatch(part -> part instanceof Wanted)) {
                return parts;
            }
            for (int slice = 0; slice < parts.size(); slice++) {
                for (int join = 0; join < indexes.size() && parts.get(slice) instanceof Wanted; join++) {
                    asked.get(slice).get(join).addAll(((Wanted) parts.get(slice)).keys.get(join));
                }
            }
        }
        throw new GuardFailed("a slice keeps asking for more rows");
    }

    private Share[] sharesOf(List<Set<Object>> keys) {
        Share[] shares = new Share[indexes.size()];
        for (int join = 0; join < shares.length; join++) {
            shares[join] = new Share(indexes.get(join), rows.get(join), keys.get(join));
        }
        return shares;
    }
}
