package casper.runtime.shuffle;

import casper.runtime.GuardFailed;
import casper.runtime.JoinIndex;
import casper.runtime.Part;
import casper.runtime.schedule.Declarations;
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
public final class ShuffleJoin {
    private final List<JoinIndex> indexes;
    private final List<List<?>> rows;

    /**
     * What a slice gives in place of its part while it lacks rows: for each join, the keys that it could not look up.
     */
    static final class Wanted extends Part {
        final List<List<Object>> keys;

        Wanted(List<List<Object>> keys) {
            this.keys = keys;
        }
    }

    public ShuffleJoin(Declarations declared) {
        indexes = declared.joinIndexes;
        rows = declared.joinRows;
    }

    /** What the workers get in place of the indexes and the rows. */
    public Map<Object, Object> standIns() {
        Map<Object, Object> standIns = new IdentityHashMap<>();
        for (int join = 0; join < indexes.size(); join++) {
            standIns.put(indexes.get(join), indexes.get(join).standIn(new ShareReader.Matches(join)));
            standIns.put(rows.get(join), new ShareReader.Rows(join, rows.get(join).size()));
        }
        return standIns;
    }

    /** One job over all the slices, given each one's shares. */
    public interface Attempt {
        List<Part> run(List<Share[]> shares) throws Throwable;
    }

    /**
     * Runs jobs until no slice lacks a row. One join's rows may name the next join's keys, so that takes up to one job
     * for each join, and a last one.
     */
    public List<Part> run(int slices, Attempt attempt) throws Throwable {
        List<List<Set<Object>>> asked = new ArrayList<>();
        for (int slice = 0; slice < slices; slice++) {
            asked.add(new ArrayList<>());
            for (int join = 0; join < indexes.size(); join++) {
                asked.get(slice).add(new LinkedHashSet<>());
            }
        }
        for (int attempts = 0; attempts <= indexes.size(); attempts++) {
            List<Share[]> shares = new ArrayList<>();
            for (List<Set<Object>> keys : asked) {
                shares.add(sharesOf(keys));
            }
            List<Part> parts = attempt.run(shares);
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
