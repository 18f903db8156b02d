import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** A result in two numbers: a hash of all that must be exact, and a projection of the doubles, which may be regrouped. */
final class Answer {
    long exact;

    /** Of logarithms, so that a small value counts as much as a large one. */
    double approximate;

    private final SplittableRandom weights = new SplittableRandom(1);

    Answer(Object result) {
        add(result);
    }

    private void add(Object value) {
        if (value instanceof Map<?, ?> map) {
            new TreeMap<Object, Object>(map).forEach((key, entry) -> add(List.of(key, entry)));
        } else if (value instanceof List<?> list) {
            list.forEach(this::add);
        } else if (value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value); i++) {
                add(Array.get(value, i));
            }
        } else if (value instanceof Double number) {
            add((long) Math.signum(number));
            approximate += number == 0 ? 0 : weights.nextDouble(1, 2) * Math.log(Math.abs(number));
        } else {
            exact = (exact + 1) * 1_000_003 + (value instanceof Number number ? number.longValue() : value.hashCode());
        }
    }
}
