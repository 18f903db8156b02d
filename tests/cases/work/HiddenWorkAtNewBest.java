import java.util.BitSet;
import java.util.Collections;
import java.util.function.IntFunction;

/** Code without a loop that still takes long, and that runs only at a new maximum. */
public class HiddenWorkAtNewBest {
    record Node(Node left, Node right) {}

    static int hashOf(Node root, int x) {
        return root.hashCode() + x;
    }

    static int lengthOf(BitSet set, int x) {
        return set.toString().length() + x;
    }

    static int allocate(int length) {
        IntFunction<int[]> make = int[]::new;
        return make.apply(length).length;
    }

    static int tree(int[] xs, Node root) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = hashOf(root, x);
            }
        }
        return found;
    }

    static int chars(int[] xs, char[] letters) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = new String(letters, x, letters.length - x).hashCode();
            }
        }
        return found;
    }

    static int bits(int[] xs, BitSet set) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = lengthOf(set, x);
            }
        }
        return found;
    }

    static int copies(int[] xs, int count) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = Collections.nCopies(count + x, "a").toString().length();
            }
        }
        return found;
    }

    static int padded(int[] xs, int width) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = String.format("%" + (width + x) + "d", x).length();
            }
        }
        return found;
    }

    static int array(int[] xs, int length) {
        int best = -1;
        int found = 0;
        for (int x : xs) {
            if (x > best) {
                best = x;
                found = allocate(length + x);
            }
        }
        return found;
    }

    public static void main(String[] args) {
        int[] xs = new int[400_000];
        xs[0] = 5;
        Node root = null;
        for (int depth = 0; depth < 20; depth++) root = new Node(root, root);
        char[] letters = "a".repeat(2_000_000).toCharArray();
        BitSet set = new BitSet();
        set.set(0, 300_000);
        System.out.println(tree(xs, root));
        System.out.println(chars(xs, letters));
        System.out.println(bits(xs, set));
        System.out.println(copies(xs, 1_000_000));
        System.out.println(padded(xs, 2_000_000));
        System.out.println(array(xs, 5_000_000));
    }
}
