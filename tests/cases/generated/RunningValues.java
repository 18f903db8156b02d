// Loops that read what earlier iterations computed, and so take several passes.
import java.util.*;

public class RunningValues {
    static List<String> numbered(List<String> words) {
        Map<String, Integer> seen = new HashMap<>();
        List<String> out = new ArrayList<>();
        for (String word : words) { // @lift
            int n = seen.getOrDefault(word, 0) + 1;
            seen.put(word, n);
            out.add(word + n);
        }
        out.add(seen.toString());
        return out;
    }

    static String untilThird(List<String> words) {
        Map<String, Integer> seen = new LinkedHashMap<>();
        String found = "none";
        for (String word : words) { // @lift
            seen.merge(word, 1, Integer::sum);
            if (seen.get(word) == 3) {
                found = word;
                break;
            }
        }
        return found + seen;
    }

    static List<String> firsts(List<String> words) {
        Set<String> seen = new HashSet<>();
        List<String> out = new ArrayList<>();
        for (String word : words) { // @lift
            if (seen.add(word)) out.add(word);
        }
        return out;
    }

    static String budget(int[] costs, int limit) {
        int spent = 0, last = -1;
        List<Integer> bought = new ArrayList<>();
        for (int i = 0; i < costs.length; i++) { // @lift
            if (spent + costs[i] > limit) break;
            spent += costs[i];
            last = i;
            bought.add(costs[i]);
        }
        return spent + " " + last + " " + bought;
    }

    static String compact(int[] xs, int[] into) {
        int n = 0;
        for (int x : xs) { // @lift
            if (x % 2 == 0) into[n++] = x;
        }
        return n + Arrays.toString(into);
    }

    static String joined(List<String> words) {
        StringBuilder text = new StringBuilder("[");
        boolean first = true;
        for (String word : words) { // @lift
            if (!first) text.append(", ");
            text.append(word);
            first = false;
        }
        return text + "]";
    }

    static String extremes(short[] values) {
        byte mixed = 1;
        char high = 'a';
        float top = -1;
        boolean any = false;
        int at = -1;
        for (int i = values.length - 1; i >= 0; i--) { // @lift
            mixed ^= values[i];
            if ((char) values[i] > high) high = (char) values[i];
            any |= values[i] == 7;
            if (values[i] / 4f > top) {
                top = values[i] / 4f;
                at = i;
            }
        }
        return mixed + " " + (int) high + " " + top + " " + any + " " + at;
    }

    static String handled(List<String> words) {
        Map<Integer, Integer> lengths = new TreeMap<>();
        int bad = 0;
        for (String word : words) { // @lift
            try {
                lengths.merge(Integer.parseInt(word, 12) % 3, word.length(), Integer::sum);
            } catch (NumberFormatException e) {
                bad += e.getMessage().length();
            }
        }
        return lengths + " " + bad;
    }

    static String outOfRange(int[] xs) {
        int[] counts = new int[4];
        int missed = 0;
        for (int x : xs) {
            try {
                counts[x]++;
            } catch (ArrayIndexOutOfBoundsException e) {
                missed++;
            }
        }
        return Arrays.toString(counts) + missed;
    }

    static void run(int size) {
        List<String> words = new Random(size).ints(size, 0, 20).mapToObj(n -> Integer.toString(n, 16)).toList();
        int[] xs = new Random(size).ints(size, 0, 9).toArray();
        System.out.println(numbered(words) + " " + untilThird(words) + " " + firsts(words) + " " + joined(words));
        System.out.println(budget(xs, 40) + " " + compact(xs, new int[size]) + " " + handled(words) + outOfRange(xs));
        int[] same = xs.clone();
        System.out.println(compact(same, same));
    }

    public static void main(String[] args) {
        List.of(0, 1, 5, 30, 120).forEach(RunningValues::run);
        System.out.println(extremes(new short[] {7, -300, 120, 5, 120}) + " " + extremes(new short[0]));
    }
}
