// A plan starts no initialiser that could show: it rehearses it, or waits until the program has run it.
import java.util.*;
import java.util.regex.Pattern;

public class LazyClasses {
    enum Size { SMALL, LARGE }
    static class Squares { static final int[] TABLE = {0, 1, 4, 9}; }
    static class Words {
        static final Pattern WORD = Pattern.compile("\\w+");
        static final Set<String> STOP = new HashSet<>(Arrays.asList("the", "a"));
        static final java.math.BigDecimal RATE = new java.math.BigDecimal("1.25");
        static boolean isWord(String text) { return RATE.signum() > 0 && !STOP.contains(text) && WORD.matcher(text).matches(); }
    }
    static class Cubes {
        static final int[] TABLE = java.util.stream.IntStream.range(0, 4).map(i -> i * i * i).toArray();
    }
    static class Broken {
        static final Pattern OPEN = Pattern.compile("(");
        static int groups(String text) { return OPEN.matcher(text).groupCount(); }
    }
    interface Limited {
        int LIMIT = 1 / "".length();
        default int limit() { return LIMIT; }
    }
    static final class Box implements Limited {}

    static int harmless(int[] xs) {
        int sum = 0;
        for (int x : xs) sum += Squares.TABLE[x & 3] + (x > 2 ? Size.LARGE : Size.SMALL).ordinal(); // @lift
        return sum;
    }

    static int words(List<String> texts) {
        int count = 0;
        for (String text : texts) if (Words.isWord(text)) count++; // @lift
        return count;
    }

    static int filled(int[] xs) {
        int sum = 0;
        for (int x : xs) sum += Cubes.TABLE[x]; // @lift
        return sum;
    }

    static int reached(List<String> texts) {
        int sum = 0;
        for (String text : texts) sum += Broken.groups(text);
        return sum;
    }

    static List<Object> pastTheExit(int[] xs) {
        List<Object> boxes = new ArrayList<>();
        for (int x : xs) {
            if (x == 2) break;
            if (x > 2) boxes.add(new Box());
        }
        return boxes;
    }

    static void show(java.util.function.Supplier<Object> code) {
        try {
            System.out.println(code.get());
        } catch (LinkageError e) {
            System.out.println(e.getClass());
        }
    }

    public static void main(String[] args) {
        List<String> texts = List.of("a", "b c", "d");
        show(() -> harmless(new int[] {1, 2, 3, 4}));
        show(() -> words(texts));
        show(() -> filled(new int[] {1, 2, 3}));
        show(() -> filled(new int[] {1, 2, 3}));
        show(() -> reached(texts));
        show(() -> reached(texts));
        show(() -> pastTheExit(new int[] {1, 2, 3, 4, 5, 6}));
        show(() -> Limited.LIMIT);
    }
}
