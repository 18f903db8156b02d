import java.util.*;

/** What a loop does not change is not written, and what it does change is written exactly. */
public class LeftAlone {
    static double lowest = 0.0;
    static boolean failed;

    static void lower(double[] xs) {
        for (double x : xs) lowest = Math.min(lowest, x); // @lift
    }

    static void check(int n) {
        for (int i = 0; i < n; i++) if (Math.sqrt(Math.log(i + 2.0)) < 0) failed = true; // @lift
    }

    static double opposed(double[] xs) {
        double sum = 0;
        for (double x : xs) sum += x; // @lift
        return sum;
    }

    static Map<String, Double> opposedByKey(double[] xs) {
        Map<String, Double> sums = new HashMap<>();
        for (double x : xs) sums.merge("k", x, Double::sum); // @lift
        return sums;
    }

    static double vanishing(double[] xs) {
        double product = 1;
        for (double x : xs) product *= x; // @lift
        return product;
    }

    static Map<Integer, Float> floats(int n) {
        Map<Integer, Float> sums = new TreeMap<>();
        for (int i = 0; i < n; i++) sums.merge(i % 2, i < 2 ? 1e8f : 1f, Float::sum); // @lift
        return sums;
    }

    public static void main(String[] args) throws InterruptedException {
        lower(new double[] {1, -0.0, 2});
        System.out.println(lowest);
        Thread checker = new Thread(() -> check(20_000_000));
        checker.start();
        Thread.sleep(150);
        failed = true;
        checker.join();
        System.out.println(failed);
        double[] extremes = new double[140];
        extremes[0] = -Double.MAX_VALUE;
        extremes[138] = extremes[139] = Double.MAX_VALUE;
        System.out.println(opposed(extremes) + " " + opposedByKey(extremes));
        System.out.println(opposed(new double[] {1, 2}) + " " + opposedByKey(new double[] {1, 2}));
        double[] factors = new double[140];
        Arrays.fill(factors, 1);
        factors[0] = 1e300;
        factors[138] = factors[139] = 1e-200;
        System.out.println(vanishing(factors) + " " + floats(1000));
    }
}
