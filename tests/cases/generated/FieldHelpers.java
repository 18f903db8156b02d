// Fields that go through helpers or meet null: reading them from the bytes must cost no translation and no exception.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class FieldHelpers {
    static final Pattern PAIR = Pattern.compile("(\\w+)(?:,(\\w+))?");

    static String key(String[] row) {
        if (row.length < 2) {
            return "?";
        }
        return row[0];
    }

    static int price(String[] row) {
        try {
            return Integer.parseInt(row[1]);
        } catch (RuntimeException e) {
            return 0;
        }
    }

    static int kind(String[] row) {
        switch (row[0]) {
            case "a":
                return 1;
            case "b":
                return 2;
            default:
                return 0;
        }
    }

    static Object calledTwice(List<String> lines) {
        Map<String, Integer> counts = new TreeMap<>();
        int[] kinds = new int[3];
        int highest = 0;
        for (String line : lines) { // @lift
            String[] row = line.split(",");
            counts.put(key(row), counts.getOrDefault(key(row), 0) + 1);
            kinds[kind(row)] = kinds[kind(row)] + 1;
            if (price(row) > highest) {
                highest = price(row);
            }
        }
        return counts + Arrays.toString(kinds) + highest;
    }

    static int hiddenCatch(List<String> lines) {
        int total = 0;
        for (String line : lines) { // @lift
            String[] row = line.split(",");
            total += Widths.first(row);
        }
        return total;
    }

    static String missingGroup(List<String> lines) {
        int others = 0;
        int bad = 0;
        for (String line : lines) { // @lift
            try {
                Matcher pair = PAIR.matcher(line);
                if (pair.matches() && !pair.group(2).equals("1")) {
                    others++;
                }
            } catch (RuntimeException e) {
                bad++;
            }
        }
        return others + " " + bad;
    }

    static List<String> missingKey(List<String> lines, Map<String, String> expected) {
        List<String> wrong = new ArrayList<>();
        for (String line : lines) { // @lift
            try {
                String[] row = line.split(",");
                if (!expected.get(row[0]).equals(row[1])) {
                    wrong.add(line);
                }
            } catch (RuntimeException e) {
                continue;
            }
        }
        return wrong;
    }

    public static void main(String[] args) {
        List<String> lines = List.of("a,1", "b", "unknown,2", "a,30", "b,x", "a", "c,7", "a,1");
        System.out.println(calledTwice(lines));
        System.out.println(hiddenCatch(lines));
        System.out.println(missingGroup(lines));
        System.out.println(missingKey(lines, new TreeMap<>(Map.of("a", "1", "b", "x"))));
    }
}

class Widths {
    private static final class TooWide extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    static int first(String[] row) {
        try {
            return row[0].length();
        } catch (TooWide e) {
            return 0;
        }
    }
}
