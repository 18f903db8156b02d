// A childValue that only copies cannot show that a plan has started threads.
import java.util.HashMap;

public class InheritedCopy {
    static final InheritableThreadLocal<HashMap<String, String>> CONTEXT = new InheritableThreadLocal<>() {
        @Override
        protected HashMap<String, String> childValue(HashMap<String, String> parent) {
            return new HashMap<>(parent);
        }
    };

    static long sum(int[] xs) {
        long sum = 0;
        for (int x : xs) sum += x; // @lift
        return sum;
    }

    public static void main(String[] args) {
        CONTEXT.set(new HashMap<>());
        System.out.println(sum(new int[] {1, 2, 3, 4}) + " " + CONTEXT.get());
    }
}
