// Finding the first element of a sparse hash set takes long, and the loop does it once.
import java.util.HashSet;
import java.util.Set;

public class SparseSetIterator {
    static int first(Set<Integer> s, int x) {
        return s.iterator().next() + x;
    }

    static int run(int[] xs, Set<Integer> s) {
        int best = -1, who = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                who = first(s, x);
            }
        }
        return who;
    }

    public static void main(String[] a) {
        Set<Integer> s = new HashSet<>(1 << 22);
        s.add(4_000_000);
        int[] xs = new int[60000];
        for (int i = 0; i < xs.length; i++) xs[i] = xs.length - i;
        System.out.println(run(xs, s));
    }
}
