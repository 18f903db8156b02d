package casper.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Makes an input smaller and its values simpler, for as long as it still shows a difference. */
final class Shrinker {
    private static final int MOST_ATTEMPTS = 3000;
    private static final long MOST_NANOS = 30_000_000_000L;

    private final Function<List<Object>, Tape> differs;
    private final long start = System.nanoTime();
    private Tape best;
    private int attempts;

    /** @param differs the tape as it was read if these choices show a difference, and otherwise null */
    Shrinker(Tape found, Function<List<Object>, Tape> differs) {
        this.best = found;
        this.differs = differs;
    }

    Tape shrink() {
        for (List<Object> before = null; !best.choices.equals(before); ) {
            before = best.choices;
            for (int i = best.spans.size() - 1; i >= 0; i = Math.min(i, best.spans.size()) - 1) {
                List<Object> choices = new ArrayList<>(best.choices);
                choices.subList(best.spans.get(i).start(), best.spans.get(i).end()).clear();
                attempt(choices);
            }
            for (int i = 0; i < best.choices.size(); i++) {
                for (Object simpler : simpler(best.choices.get(i))) {
                    List<Object> choices = new ArrayList<>(best.choices);
                    choices.set(i, simpler);
                    if (attempt(choices)) {
                        break;
                    }
                }
            }
        }
        return best;
    }

    private boolean attempt(List<Object> choices) {
        Tape found = ++attempts > MOST_ATTEMPTS || System.nanoTime() - start > MOST_NANOS ? null : differs.apply(choices);
        boolean better = found != null && found.choices.size() <= best.choices.size();
        best = better ? found : best;
        return better;
    }

    private static List<?> simpler(Object choice) {
        if (choice instanceof Long n && n != 0) {
            return n == 1 ? List.of(0L) : List.of(0L, 1L, n / 2, n - Long.signum(n));
        }
        if (choice instanceof Double x && !x.equals(0.0)) {
            return x == 1 ? List.of(0.0) : List.of(0.0, 1.0);
        }
        if (choice instanceof String text && !text.isEmpty()) {
            return List.of("", text.substring(0, text.length() / 2), text.substring(1), text.substring(0, text.length() - 1));
        }
        return choice.equals(true) ? List.of(false) : List.of();
    }
}
