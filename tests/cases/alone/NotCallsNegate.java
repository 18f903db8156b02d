// Predicate.not calls negate, which the program overrides.
import java.util.function.Predicate;

public class NotCallsNegate {
    static int limit;

    static final class Even implements Predicate<Integer> {
        public boolean test(Integer x) {
            return x % 2 == 0;
        }

        public Predicate<Integer> negate() {
            return x -> x > limit;
        }
    }

    static boolean odd(int x) {
        return Predicate.not(new Even()).test(x);
    }

    static int run(int[] xs) {
        int n = 0;
        for (int x : xs) {
            if (odd(x)) n++;
            limit++;
        }
        return n;
    }

    public static void main(String[] a) {
        System.out.println(run(new int[] {3, 3, 3, 3, 3, 3, 3, 3}));
    }
}
