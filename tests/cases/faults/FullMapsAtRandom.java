import java.util.*;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * With 13 keys, merge, compute and computeIfAbsent leave a HashMap full. It grows at the next such call, which changes its
 * order. Each loop gets two batches of about that many keys.
 */
public class FullMapsAtRandom {
    static int steps(int n) {
        int steps = 0;
        for (int rest = n; rest > 0; rest /= 2) steps++;
        return steps;
    }

    static int merged(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.merge(c, 1, Integer::sum);
        }
        return sum;
    }

    static int highest(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.merge(c, c % 7, Math::max);
        }
        return sum;
    }

    static int first(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.merge(c, c, (a, b) -> a);
        }
        return sum;
    }

    static int computed(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.compute(c, (k, n) -> n == null ? 1 : n + 1);
        }
        return sum;
    }

    static int absent(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> k + 1);
        }
        return sum;
    }

    static int memo(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> steps(k));
        }
        return sum;
    }

    static int memoRead(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            sum += m.computeIfAbsent(c, k -> steps(k));
        }
        return sum;
    }

    static int filtered(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            if (c % 3 != 0) m.merge(c, 1, Integer::sum);
        }
        return sum;
    }

    static int scanned(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            sum += m.merge(c, 1, Integer::sum);
        }
        return sum;
    }

    static int scannedAbsent(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            sum += m.computeIfAbsent(c, k -> k + 1);
        }
        return sum;
    }

    static int stopped(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.merge(c, 1, Integer::sum); sum += c; if (sum > 500) break;
        }
        return sum;
    }

    static int stoppedAbsent(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> k + 1); sum += c; if (sum > 500) break;
        }
        return sum;
    }

    static int stoppedAtValue(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            if (m.merge(c, 1, Integer::sum) > 2) break;
        }
        return sum;
    }

    static int stoppedAtKey(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            if (c == 15) break; m.computeIfAbsent(c, k -> k + 1);
        }
        return sum;
    }

    static int twice(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.merge(c, 1, Integer::sum); m.merge(c, 2, Integer::sum);
        }
        return sum;
    }

    static int twiceAbsent(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> 1); m.computeIfAbsent(c, k -> 2);
        }
        return sum;
    }

    static int twoKeys(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> 1); m.computeIfAbsent(0, k -> 2);
        }
        return sum;
    }

    static int mixed(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            if (c % 2 == 0) m.put(c, 1); else m.merge(c, 1, Integer::sum);
        }
        return sum;
    }

    static int tested(int[] codes, Map<Integer, Integer> m) {
        for (int c : codes) { // @lift
            if (!m.containsKey(c)) m.merge(c, 1, Integer::sum);
        }
        return 0;
    }

    static int stoppedAtMemo(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            sum += m.computeIfAbsent(c, k -> k + 1);
            if (sum > 660) break;
        }
        return sum;
    }

    static int onState(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            if (c >= sum) { sum = c; m.merge(c, 1, Integer::sum); }
        }
        return sum;
    }

    static int grouped(int[] codes, Map<Integer, List<Integer>> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> new ArrayList<>()).add(c);
        }
        return sum;
    }

    static int groupedRead(int[] codes, Map<Integer, List<Integer>> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> new ArrayList<>()); m.get(c).add(c);
        }
        return sum;
    }

    static int nested(int[] codes, Map<Integer, Map<Integer, Integer>> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(0, k -> new HashMap<>()).merge(c, 1, Integer::sum);
        }
        return sum;
    }

    static int nestedAbsent(int[] codes, Map<Integer, Map<Integer, Integer>> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(0, k -> new HashMap<>()).computeIfAbsent(c, k -> 1);
        }
        return sum;
    }

    static int memoTested(int[] codes, Map<Integer, Integer> m) {
        int sum = 0;
        for (int c : codes) {
            if (!m.containsKey(c)) m.computeIfAbsent(c, k -> steps(k));
        }
        return sum;
    }

    static int nestedOuter(int[] codes, Map<Integer, Map<Integer, Integer>> m) {
        int sum = 0;
        for (int c : codes) { // @lift
            m.computeIfAbsent(c, k -> new HashMap<>()).merge(0, 1, Integer::sum);
        }
        return sum;
    }

    static <V> void show(String name, BiFunction<int[], Map<Integer, V>, Integer> loop) {
        Random random = new Random(1);
        IntStream.range(0, 150).forEach(trial -> {
            int keys = 12 + random.nextInt(3);
            Map<Integer, V> m = new HashMap<>();
            int[] codes = IntStream.range(0, keys + random.nextInt(3)).map(i -> 5 * (i < keys ? i + 4 : 3 + random.nextInt(keys))).toArray();
            System.out.println(name + " " + loop.apply(codes, m) + " " + m);
            int[] again = random.ints(random.nextInt(4), 3, 16).map(i -> 5 * i).toArray();
            System.out.println(name + " " + loop.apply(again, m) + " " + m);
        });
    }

    public static void main(String[] args) {
        show("merged", FullMapsAtRandom::merged);
        show("highest", FullMapsAtRandom::highest);
        show("first", FullMapsAtRandom::first);
        show("computed", FullMapsAtRandom::computed);
        show("absent", FullMapsAtRandom::absent);
        show("memo", FullMapsAtRandom::memo);
        show("memoRead", FullMapsAtRandom::memoRead);
        show("filtered", FullMapsAtRandom::filtered);
        show("scanned", FullMapsAtRandom::scanned);
        show("scannedAbsent", FullMapsAtRandom::scannedAbsent);
        show("stopped", FullMapsAtRandom::stopped);
        show("stoppedAbsent", FullMapsAtRandom::stoppedAbsent);
        show("stoppedAtValue", FullMapsAtRandom::stoppedAtValue);
        show("stoppedAtKey", FullMapsAtRandom::stoppedAtKey);
        show("twice", FullMapsAtRandom::twice);
        show("twiceAbsent", FullMapsAtRandom::twiceAbsent);
        show("twoKeys", FullMapsAtRandom::twoKeys);
        show("mixed", FullMapsAtRandom::mixed);
        show("tested", FullMapsAtRandom::tested);
        show("stoppedAtMemo", FullMapsAtRandom::stoppedAtMemo);
        show("onState", FullMapsAtRandom::onState);
        show("grouped", FullMapsAtRandom::grouped);
        show("groupedRead", FullMapsAtRandom::groupedRead);
        show("nested", FullMapsAtRandom::nested);
        show("nestedAbsent", FullMapsAtRandom::nestedAbsent);
        show("memoTested", FullMapsAtRandom::memoTested);
        show("nestedOuter", FullMapsAtRandom::nestedOuter);
    }
}
