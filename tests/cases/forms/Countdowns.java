import java.util.*;

// Counters that take their step in the loop's test, or in several parts.
public class Countdowns {
    static List<Integer> backwards(int[] a, int n) {
        List<Integer> out = new ArrayList<>();
        while (n-- > 0) { // @lift
            if (a[n] == 4) {
                continue;
            }
            out.add(a[n]);
        }
        return out;
    }

    static long upwards(int from, int to) {
        long sum = 0;
        for (int i = from; to >= i++ && i % 100 != 50; ) { // @lift
            sum += i;
        }
        return sum;
    }

    static boolean matches(String a, int i, String b, int j, int length) {
        while (length-- > 0) { // @lift
            if (a.charAt(i++) != b.charAt(j++)) {
                return false;
            }
        }
        return true;
    }

    static long inside(int[] a) {
        long sum = 0;
        for (int value : a) { // @lift
            int n = value;
            while (n-- > 0) {
                sum += n;
            }
        }
        return sum;
    }

    static long readInside(int[] a) {
        long sum = 0;
        for (int value : a) {
            int n = value;
            while (n-- > 0) {
                sum += n;
            }
            sum += 1000 * n;
        }
        return sum;
    }

    static String readAfterwards(int n) {
        int sum = 0;
        while (n-- > 0) { // @keep
            sum += n;
        }
        return sum + " " + n;
    }

    static String inParts(int[] a, int n) {
        long sum = 0;
        int j = 0;
        while (j < n) { // @lift
            int high = a[j++];
            sum += 16 * high + a[j];
            j += 2;
        }
        return sum + " " + j;
    }

    static int onePartSkipped(int[] a) {
        int sum = 0;
        for (int j = 0; j < a.length; j++) { // @keep
            if (a[j] == 4) {
                continue;
            }
            sum += a[j++];
        }
        return sum;
    }

    static int thereAndBack(int[] a) {
        int sum = 0;
        for (int j = 0; j < a.length; j += 3) {
            sum += a[j--];
        }
        return sum;
    }

    public static void main(String[] args) {
        int[] a = {3, 4, -2, 0, 9, 1};
        for (int n : new int[] {Integer.MIN_VALUE, -1, 0, 1, 3, 6, 7}) {
            try {
                System.out.println(readAfterwards(n) + " " + matches("banana", 1, "ananas", 0, n));
                System.out.println(backwards(a, n) + " " + inParts(a, n));
            } catch (IndexOutOfBoundsException e) {
                System.out.println(e);
            }
        }
        System.out.println(upwards(0, 9) + " " + upwards(3, 2) + " " + upwards(0, 70) + " " + inside(a) + " " + readInside(a));
        System.out.println(onePartSkipped(new int[] {4, 1, 2, 4, 5}) + " " + thereAndBack(a) + " " + inParts(a, 4));
        System.out.println(upwards(Integer.MAX_VALUE - 2, Integer.MAX_VALUE));
    }
}
