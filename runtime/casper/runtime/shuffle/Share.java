package casper.runtime.shuffle;

import casper.runtime.JoinIndex;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** The part of a join's inner side that one slice has asked for. */
public final class Share {
    final Object[] keys;

    /** For each key, its first position or -1. */
    final int[] firsts;

    /** Ascending. The two arrays below are parallel to it. */
    final int[] positions;

    final int[] nexts;
    final Object[] rows;

    Share(JoinIndex index, List<?> all, Collection<Object> wanted) {
        keys = wanted.toArray();
        firsts = wanted.stream().mapToInt(index::first).toArray();
        IntStream.Builder matches = IntStream.builder();
        for (int first : firsts) {
            for (int position = first; position >= 0; position = index.next(position)) {
                matches.add(position);
            }
        }
        positions = matches.build().sorted().toArray();
        nexts = IntStream.of(positions).map(index::next).toArray();
        rows = IntStream.of(positions).mapToObj(all::get).toArray();
    }
}
