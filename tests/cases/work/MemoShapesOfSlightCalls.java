import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Each loop parses one text for each key. A plan that parsed one for each row would do a hundred times the work. */
public class MemoShapesOfSlightCalls {
    record Rate(double value) {
        Rate(String text) {
            this(rate(text));
        }
    }

    static double rate(String text) {
        try {
            return Double.parseDouble(text.replace(",", "").toUpperCase());
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    static Map<Integer, Rate> records(int[] keys, String[] notes) {
        Map<Integer, Rate> rates = new TreeMap<>();
        for (int k : keys) { // @lift
            if (!rates.containsKey(k)) {
                rates.put(k, new Rate(notes[k]));
            }
        }
        return rates;
    }

    static Map<Integer, LocalDate> dates(int[] keys, String[] days) {
        Map<Integer, LocalDate> dates = new TreeMap<>();
        for (int k : keys) { // @lift
            dates.computeIfAbsent(k, key -> LocalDate.parse(days[key]));
        }
        return dates;
    }

    static Map<Integer, Double> secondCondition(int[] keys, String[] notes, int limit) {
        Map<Integer, Double> rates = new TreeMap<>();
        for (int k : keys) {
            if (!rates.containsKey(k) && k < limit) {
                rates.put(k, rate(notes[k]));
            }
        }
        return rates;
    }

    static double[][] twoKeys(int[] keys, String[] notes) {
        double[][] rates = new double[2][2];
        for (int k : keys) {
            if (rates[k][1 - k] == 0) {
                rates[k][1 - k] = rate(notes[k]);
            }
        }
        return rates;
    }

    static Map<Integer, Map<Integer, Double>> nestedMaps(int[] keys, String[] notes) {
        Map<Integer, Map<Integer, Double>> rates = new HashMap<>();
        for (int k : keys) {
            rates.computeIfAbsent(k, key -> new HashMap<>()).computeIfAbsent(1 - k, key -> rate(notes[key]));
        }
        return rates;
    }

    static Map<Integer, Long> openingBalances(int[] keys, String[] notes) {
        Map<Integer, Long> balances = new HashMap<>();
        for (int k : keys) {
            if (!balances.containsKey(k)) {
                balances.put(k, (long) rate(notes[k]));
            }
            balances.put(k, balances.get(k) + 1);
        }
        return balances;
    }

    static Map<Integer, Long> handlerInTheLoop(int[] keys, String[] notes) {
        Map<Integer, Long> balances = new HashMap<>();
        for (int k : keys) {
            if (!balances.containsKey(k)) {
                long opening;
                try {
                    opening = Long.parseLong(notes[k]);
                } catch (NumberFormatException e) {
                    opening = 0;
                }
                balances.put(k, opening);
            }
            balances.put(k, balances.get(k) + 1);
        }
        return balances;
    }

    public static void main(String[] args) {
        int[] keys = new int[40_000_000];
        Arrays.setAll(keys, i -> i & 1);
        String[] notes = {"n/a", "see note, 1,200"};
        System.out.println(records(keys, notes));
        System.out.println(dates(keys, new String[] {"2020-02-29", "1999-12-31"}));
        System.out.println(secondCondition(keys, notes, 1));
        System.out.println(Arrays.deepToString(twoKeys(keys, notes)));
        System.out.println(nestedMaps(keys, notes));
        System.out.println(openingBalances(keys, notes));
        System.out.println(handlerInTheLoop(keys, notes));
    }
}
