package casper.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The choices that make one input. Replaying them builds the same input from another program's classes, and editing
 * them gives a smaller or a nearby one. Past its end, and where a choice has the wrong type, a tape gives the simplest
 * value.
 */
final class Tape {
    /** The choices of one element of a container; the input is well formed without them, or with them twice. */
    record Span(String type, int start, int end) {}

    final List<Object> choices = new ArrayList<>();
    final List<Span> spans = new ArrayList<>();

    private final List<Object> given;
    private final Style style;

    /** A tape for a new input, whose choices are drawn in this style. */
    Tape(Style style) {
        this.given = List.of();
        this.style = style;
    }

    Tape(List<Object> given) {
        this.given = given;
        this.style = null;
    }

    long number(Function<Style, Long> choose) {
        return draw(Long.class, 0L, choose);
    }

    double real(Function<Style, Double> choose) {
        return draw(Double.class, 0.0, choose);
    }

    String text(Function<Style, String> choose) {
        return draw(String.class, "", choose);
    }

    boolean flag(Function<Style, Boolean> choose) {
        return draw(Boolean.class, false, choose);
    }

    <T> T among(List<T> options) {
        return options.get(Math.floorMod(number(s -> (long) s.random.nextInt(options.size())), options.size()));
    }

    /** Runs {@code element} for each element of a container that lies inside {@code depth} others. */
    void repeat(String type, int depth, Runnable element) {
        int wanted = style == null ? 0 : style.length(depth);
        for (int made = 0; ; made++) {
            int start = choices.size();
            boolean more = made < wanted;
            if (!flag(s -> more)) {
                return;
            }
            element.run();
            spans.add(new Span(type, start, choices.size()));
        }
    }

    private <T> T draw(Class<T> type, T simplest, Function<Style, T> choose) {
        Object recorded = choices.size() < given.size() ? given.get(choices.size()) : null;
        T choice = style != null ? choose.apply(style) : type.isInstance(recorded) ? type.cast(recorded) : simplest;
        choices.add(choice);
        return choice;
    }
}
