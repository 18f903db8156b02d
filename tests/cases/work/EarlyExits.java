import java.util.*;

/** Loops that end long before their source does. A plan that goes on would take hours. */
public class EarlyExits {
    static final long FAR = 1_000_000_000_000_000L;

    static int collatz(long n) {
        int steps = 0;
        // casper: skip
        for (; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        return steps;
    }

    static long budget() {
        long sum = 0;
        for (long i = 0; i < FAR; i++) { // @lift
            sum += i;
            if (sum > 1_000_000) return i;
        }
        return -1;
    }

    static long overdrawn() {
        long sum = 0;
        for (long i = 0; i < FAR; i++) {
            sum += i;
            if (sum > 1_000_000) throw new IllegalStateException("at " + i);
        }
        return sum;
    }

    static long divides() {
        long sum = 0;
        for (long i = 0; i < FAR; i++) sum += 1000 / (500 - i);
        return sum;
    }

    static Map<Long, Integer> untilRepeated() {
        Map<Long, Integer> seen = new TreeMap<>();
        for (long i = 0; i < FAR; i++) { // @lift
            if (seen.merge(i * i % 11, 1, Integer::sum) > 40) break;
        }
        return seen;
    }

    static long returned(List<Long> seeds) {
        long total = 0;
        for (long seed : seeds) { // @lift
            if (seed < 0) return -total;
            total += collatz(seed);
        }
        return total;
    }

    static long thrown(long[] seeds) {
        long total = 0;
        for (long seed : seeds) { // @lift
            if (seed < 0) throw new IllegalArgumentException("after " + total);
            total += collatz(seed);
        }
        return total;
    }

    static long longest(long[] seeds) {
        for (long seed : seeds) { // @keep
            if (collatz(seed) > 100) return seed;
        }
        return -1;
    }

    static int[] afterFirst(int[] steps) {
        for (int i = 0; i < steps.length; i++) steps[i] = i == 0 ? 27 : collatz(steps[0]) + i; // @keep
        return steps;
    }

    static void show(java.util.function.Supplier<Object> call) {
        try {
            System.out.println(call.get());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        long[] seeds = new long[5000];
        Arrays.fill(seeds, 0, 700, 27);
        seeds[700] = -1;
        show(EarlyExits::budget);
        show(EarlyExits::overdrawn);
        show(EarlyExits::divides);
        show(EarlyExits::untilRepeated);
        show(() -> returned(new LinkedList<>(Arrays.stream(seeds).boxed().toList())));
        show(() -> thrown(seeds));
        show(() -> thrown(new long[] {3, 4, 5}));
        show(() -> longest(seeds));
        show(() -> Arrays.toString(afterFirst(new int[30])));
        System.out.println("busy: " + Thread.getAllStackTraces().values().stream().flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getMethodName().equals("collatz")));
    }
}
