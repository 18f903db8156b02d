import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Java unboxes an operand, or checks an enclosing instance, before it evaluates the next operand. */
public class UnboxingComesFirst {
    record Pair(int left, int right) {}

    static class Outer {
        class Inner {
            final int value;

            Inner(int value) {
                this.value = value;
            }
        }
    }

    static Integer boxed(int x) {
        return x % 5 == 0 ? null : x;
    }

    static Outer outer(int x) {
        return x % 5 == 0 ? null : new Outer();
    }

    static int odd(int x) {
        if (x % 2 == 0) throw new IllegalStateException();
        return x;
    }

    static int product(int a, int b) {
        return a * b;
    }

    /** Never ends for a multiple of 5. */
    static int spin(int x) {
        int k = x;
        while (k % 5 == 0) k = k * 5 % 1000;
        return k;
    }

    static String operator(List<String[]> rows, Map<String, Integer> price) {
        long total = 0;
        int missing = 0, bad = 0;
        for (String[] row : rows) { // @lift
            try {
                total += price.get(row[0]) * Integer.parseInt(row[1]);
            } catch (NullPointerException e) {
                missing++;
            } catch (NumberFormatException e) {
                bad++;
            }
        }
        return total + " " + missing + " " + bad;
    }

    static long interpreted(int[] xs) {
        long total = 0;
        for (int x : xs) {
            try {
                total += Math.max(boxed(x), odd(x));
            } catch (NullPointerException e) {
                total += 1000;
            } catch (IllegalStateException e) {
                total--;
            }
        }
        return total;
    }

    static long compound(int[] xs) {
        long total = 0;
        for (int x : xs) {
            Integer k = boxed(x);
            try {
                k += odd(x);
                total += k;
            } catch (NullPointerException e) {
                total += 1000;
            } catch (IllegalStateException e) {
                total--;
            }
        }
        return total;
    }

    static long arguments(int[] xs) {
        long total = 0;
        for (int x : xs) {
            try {
                total += x < 20 ? product(boxed(x), odd(x)) : new Pair(boxed(x), odd(x)).left();
            } catch (NullPointerException e) {
                total += 1000;
            } catch (IllegalStateException e) {
                total--;
            }
        }
        return total;
    }

    static long enclosing(int[] xs) {
        long total = 0;
        for (int x : xs) {
            try {
                total += outer(x).new Inner(odd(x)).value;
            } catch (NullPointerException e) {
                total += 1000;
            } catch (IllegalStateException e) {
                total--;
            }
        }
        return total;
    }

    static long effect(int[] xs) {
        long total = 0;
        for (int x : xs) {
            int steps = 0;
            try {
                total += boxed(x) + steps++;
            } catch (NullPointerException e) {
                total += 1000 * steps;
            }
        }
        return total;
    }

    static long endless(int[] xs) {
        long total = 0;
        for (int x : xs) {
            total += boxed(x) + spin(x);
        }
        return total;
    }

    public static void main(String[] args) {
        int[] xs = IntStream.range(0, 40).toArray();
        List<String[]> rows = List.of(new String[] {"a", "2"}, new String[] {"zz", "x"}, new String[] {"a", "y"});
        System.out.println(operator(rows, new HashMap<>(Map.of("a", 5))));
        System.out.println(interpreted(xs) + " " + compound(xs) + " " + arguments(xs));
        System.out.println(enclosing(xs) + " " + effect(xs));
        try {
            System.out.println(endless(xs));
        } catch (NullPointerException e) {
            System.out.println("null");
        }
    }
}
