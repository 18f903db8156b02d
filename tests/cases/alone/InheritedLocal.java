// Making a thread calls childValue, which draws from the Random of the parent.
import java.util.Random;

public class InheritedLocal {
    static int children;
    static final InheritableThreadLocal<Random> RANDOM = new InheritableThreadLocal<>() {
        @Override
        protected Random childValue(Random parent) {
            children++;
            return new Random(parent.nextLong());
        }
    };

    static long sum(int[] xs) {
        long s = 0;
        for (int x : xs) s += x;
        return s;
    }

    public static void main(String[] args) throws Exception {
        RANDOM.set(new Random(1));
        System.out.println(sum(new int[] {1, 2, 3, 4, 5, 6, 7, 8}));
        System.out.println(RANDOM.get().nextInt() + " " + children);
    }
}
