// A worker builds its own enum constants, with other strings in them and other identity hash codes.
import java.util.*;

public class ShipEnumState {
    enum Level {
        LOW, MILD, HIGH, SEVERE, FATAL;

        final String label = name().toLowerCase(Locale.ROOT);
    }

    static String label(int code) { return Level.values()[code].label; }

    static String firstOf(int code) {
        return new HashSet<>(Arrays.asList(Level.values()).subList(code, 5)).iterator().next().name();
    }

    static List<String> labels(int[] codes) {
        List<String> out = new ArrayList<>();
        for (int code : codes) out.add(label(code));
        return out;
    }

    static List<String> firsts(int[] codes) {
        List<String> out = new ArrayList<>();
        for (int code : codes) out.add(firstOf(code));
        return out;
    }

    public static void main(String[] args) {
        String low = Level.LOW.label;
        System.out.println(labels(new int[] {0, 1, 2}).get(0) == low);
        System.out.println(firsts(new int[] {0, 1, 2}).equals(List.of(firstOf(0), firstOf(1), firstOf(2))));
    }
}
