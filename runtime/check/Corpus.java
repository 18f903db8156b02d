package casper.check;

import java.util.ArrayList;
import java.util.List;

/**
 * The inputs on which a plan ran to its end. A method that parses its input accepts few random ones, so longer inputs
 * are bred from the elements of those that it did accept.
 */
final class Corpus {
    private static final int LONGEST = 2000;

    private final List<Tape> accepted = new ArrayList<>();

    void add(Tape tape) {
        if (!tape.spans.isEmpty() && tape.choices.size() < LONGEST) {
            accepted.add(tape);
        }
    }

    boolean isEmpty() {
        return accepted.isEmpty();
    }

    /** An accepted input, with elements of others put in and perhaps one value changed. */
    Tape breed(Style style) {
        Tape parent = style.pick(accepted);
        List<Object> choices = new ArrayList<>(parent.choices);
        Tape.Span after = style.pick(parent.spans);
        for (int n = style.random.nextInt(5); n > 0; n--) {
            Tape donor = style.pick(accepted);
            List<Tape.Span> alike = donor.spans.stream().filter(span -> span.type().equals(after.type())).toList();
            if (!alike.isEmpty()) {
                Tape.Span span = style.pick(alike);
                choices.addAll(after.end(), donor.choices.subList(span.start(), span.end()));
            }
        }
        int at = style.random.nextInt(choices.size());
        Object old = choices.get(at);
        if (old instanceof Long) {
            choices.set(at, style.argument(false));
        } else if (old instanceof Double) {
            choices.set(at, style.real());
        } else if (old instanceof String) {
            choices.set(at, style.text());
        }
        return new Tape(choices);
    }
}
