// Without its type argument, the call in the initialiser selects another overload, which does not throw.
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

public class RehearsalDropsTypeArgument {
    static class Holder2 {
        static final Set<String[]> S = new TreeSet<>(List.<String[]>of(new String[] {"a"}));

        static int f(int x) {
            return x + 1;
        }
    }

    static long run(int[] xs) {
        long s = 0;
        for (int x : xs) {
            s += Holder2.f(x);
        }
        return s;
    }

    public static void main(String[] a) {
        try {
            System.out.println(run(new int[] {1, 2, 3, 4}));
        } catch (Throwable t) {
            System.out.println(t.getClass());
        }
    }
}
