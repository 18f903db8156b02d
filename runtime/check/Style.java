package casper.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * What all the choices of one input share. Values drawn independently would nearly always make a method throw at once,
 * so each input has one size, one range of numbers and one shape of line, and only some inputs are awkward.
 */
final class Style {
    private static final List<Integer> SIZES = List.of(3, 0, 1, 2, 4, 5, 1, 7, 2, 3, 9, 6, 14, 4, 70);
    private static final List<Long> EXTREMES = List.of(0L, -1L, 127L, 128L, -129L, 255L, 32_767L, 65_536L, 1L << 30,
            (long) Integer.MAX_VALUE, (long) Integer.MIN_VALUE, Integer.MAX_VALUE - 1L);
    private static final List<Double> SPECIALS =
            List.of(Double.NaN, -0.0, 0.0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    private static final List<Double> ILL_CONDITIONED = List.of(
            Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE, 1e16, -1e16, 0.1, 1 / 3.0, 3e9, (double) Float.MAX_VALUE);
    /** {@code Aa} and {@code BB} have one hash code. */
    private static final List<String> WORDS = List.of("a", "b", "A", "ab", "Aa", "BB", "fog", "Fog", "rain", "zebra");
    private static final List<String> ODD_TEXTS =
            List.of("", " ", " a ", "null", "-", "+1", "2147483648", "\u00e9\u20ac", "\ud83d\ude00", "\u0130", "a\u2028b");

    final Random random;
    final int size;

    private final Literals literals;
    private final boolean regroups;
    private final boolean smallArguments;
    private final boolean square;
    private final int range;
    private final int textKind;
    private final double extremes;
    private final double nulls;
    private final double aliases;
    private final double variety;
    private final String separator;
    private final List<Integer> columns = new ArrayList<>();
    private final List<String> vocabulary = new ArrayList<>();

    /**
     * @param regroups floating-point sums may be regrouped, so large magnitudes would differ in a right plan too
     * @param smallArguments a large number as an argument has made the method run too long
     */
    Style(Random random, int size, Literals literals, boolean regroups, boolean smallArguments) {
        this.random = random;
        this.literals = literals;
        this.regroups = regroups;
        this.smallArguments = smallArguments;
        this.size = size;
        square = chance(0.65);
        range = random.nextInt(5);
        textKind = random.nextInt(5);
        extremes = pick(List.of(0.0, 0.0, 0.0, 0.1, 0.5));
        nulls = chance(0.15) ? 0.12 : 0;
        aliases = chance(0.2) ? 0.35 : 0;
        variety = chance(0.4) ? 0.6 : 0;
        separator = pick(literals.separators);
        random.ints(2 + random.nextInt(4), 0, 2).forEach(columns::add);
        for (int n = 2 + random.nextInt(5); n > 0; n--) {
            vocabulary.add(pick(literals.texts.isEmpty() || chance(0.5) ? WORDS : literals.texts));
        }
    }

    static int size(int turn) {
        return SIZES.get(turn % SIZES.size());
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }

    int length(int depth) {
        int most = depth == 0 || depth == 1 && size < 10 ? size : Math.min(size, 3);
        return square ? most : random.nextInt(most + 1);
    }

    boolean isNull(int depth) {
        return chance(depth == 0 ? nulls / 3 : nulls);
    }

    boolean isAlias() {
        return chance(aliases);
    }

    /** Whether to use a container of a less usual class. */
    boolean isUnusual() {
        return chance(variety);
    }

    /** An argument is often a length or an index. */
    long argument(boolean wide) {
        if (chance(0.45)) {
            return chance(0.6) ? size : random.nextInt(size + 1);
        }
        long value = number(wide);
        return smallArguments ? value % 100 : value;
    }

    long number(boolean wide) {
        if (!regroups && chance(extremes)) {
            if (wide && chance(0.5)) {
                return pick(List.of(Long.MAX_VALUE, Long.MIN_VALUE, random.nextLong()));
            }
            return chance(0.5) ? pick(List.of(Integer.MAX_VALUE, Integer.MIN_VALUE, random.nextInt())) : pick(EXTREMES);
        }
        if (range >= 3 && !literals.numbers.isEmpty() && chance(0.5)) {
            long near = pick(literals.numbers) + (chance(0.6) ? 0 : random.nextInt(3) - 1);
            return regroups ? near % 10_000 : near;
        }
        return switch (range) {
            case 0 -> random.nextInt(Math.max(size, 1));
            case 1, 3 -> random.nextInt(19) - 9;
            default -> 1 + random.nextInt(chance(0.5) ? 5 : 100);
        };
    }

    /** Mostly quarters, whose sums are exact in any order. */
    double real() {
        if (chance(extremes)) {
            return pick(regroups || chance(0.5) ? SPECIALS : ILL_CONDITIONED);
        }
        if (range >= 3 && !literals.reals.isEmpty() && chance(0.5)) {
            return pick(literals.reals);
        }
        return (random.nextInt(33) - (range % 2 == 0 ? 0 : 16)) / 4.0;
    }

    long character() {
        String text = text();
        return chance(extremes) ? pick(List.of(0, 0xffff, 0xd800)) : text.isEmpty() ? ' ' : text.charAt(0);
    }

    long epochDay() {
        List<Long> years = literals.numbers.stream().filter(n -> n > 1900 && n < 2100).toList();
        return ((years.isEmpty() ? 2024 : pick(years)) - 1970) * 1461 / 4 + random.nextInt(range == 0 ? 5 : 400);
    }

    String text() {
        if (chance(extremes / 2)) {
            return pick(ODD_TEXTS);
        }
        return switch (textKind) {
            case 0 -> cell(0);
            case 1 -> columns.stream().map(this::cell).collect(Collectors.joining(separator));
            case 2 -> pick(literals.texts.isEmpty() ? WORDS : literals.texts);
            default -> cell(1);
        };
    }

    private String cell(int kind) {
        return kind == 0 ? Long.toString(number(false)) : pick(vocabulary);
    }
}
