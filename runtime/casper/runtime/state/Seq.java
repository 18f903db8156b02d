package casper.runtime.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * What was appended to a list or a text so far. It never changes, so several slices can each extend the same one.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Seq<T> {
    private final Seq<T> before;
    private final List<? extends T> last;

    public Seq() {
        this(null, Collections.<T>emptyList());
    }

    private Seq(Seq<T> before, List<? extends T> last) {
        this.before = before;
        this.last = last;
    }

    public Seq<T> plus(T item) {
        return new Seq<>(this, Collections.singletonList(item));
    }

    /** The list must not change afterwards. */
    public Seq<T> plusAll(List<? extends T> items) {
        return new Seq<>(this, items);
    }

    /** A text's pieces, joined. */
    public String text() {
        StringBuilder text = new StringBuilder();
        for (List<? extends T> chunk : chunks()) {
            for (T piece : chunk) {
                text.append(piece);
            }
        }
        return text.toString();
    }

    List<T> items() {
        List<T> items = new ArrayList<>();
        for (List<? extends T> chunk : chunks()) {
            items.addAll(chunk);
        }
        return items;
    }

    /** In order; none is empty. */
    Iterable<List<? extends T>> chunks() {
        Deque<List<? extends T>> chunks = new ArrayDeque<>(4);
        for (Seq<T> at = this; at != null; at = at.before) {
            if (!at.last.isEmpty()) {
                chunks.addFirst(at.last);
            }
        }
        return chunks;
    }
}
