package casper.runtime.schedule;

import casper.runtime.JoinIndex;
import casper.runtime.settings.CostModel;
import casper.runtime.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** What generated code has told a run about its tasks, beyond what they capture. */
public final class Declarations {
    /** The static fields that the tasks read, each as {@code "binary.Name#field"}. */
    public final List<String> statics = new ArrayList<>();
    /** The indexes of the joins whose inner sides are too large to broadcast. */
    public final List<JoinIndex> joinIndexes = new ArrayList<>();
    /** The rows of each of those joins. */
    public final List<List<?>> joinRows = new ArrayList<>();

    /** The class whose loader finds the static fields. */
    public Class<?> anchor;
    /** Whether the next pass may shuffle its tables. */
    public boolean mayShuffle;
    /** The columns of the next pass, or null. */
    public Columns columns;

    /** Notes a join if it is large. A list has only one stand-in, so a second join over it ends in a broadcast. */
    public void addJoin(JoinIndex index, List<?> rows) {
        boolean isLarge = rows.size() > Settings.count("casper.broadcast.rows", CostModel.BROADCAST_ROWS);
        if (isLarge && joinRows.stream().noneMatch(other -> other == rows)) {
            joinIndexes.add(index);
            joinRows.add(rows);
        }
    }
}
