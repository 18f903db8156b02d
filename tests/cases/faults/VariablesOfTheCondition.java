/** A variable that the loop's condition declares is new in each round, even if it is assigned again. */
public class VariablesOfTheCondition {
    static long bound(Object[] xs) {
        long total = 0;
        for (int i = 0; i < xs.length && xs[i] instanceof Integer value; i++) { // @lift
            if (i == 2) value = 5;
            if (value != null) total += value;
        }
        return total;
    }

    static long inSwitch(int[] xs) {
        long total = 0;
        for (int i = 0; i < xs.length && switch (i % 2) { default -> { int t = xs[i]; t += 1; yield t < 9; } }; i++) {
            total += xs[i];
        }
        return total;
    }

    static long inWhile(Object[] xs) {
        long total = 0;
        int i = 0;
        while (i < xs.length && xs[i] instanceof String text) {
            if (text.startsWith(" ")) text = text.trim();
            total += text.length();
            i++;
        }
        return total;
    }

    static long inUpdate(int[] xs) {
        long total = 0;
        for (int i = 0; i < xs.length; total += switch (i) { default -> { int t = xs[i]; t *= 2; yield t; } }, i++) {
            total ^= 1;
        }
        return total;
    }

    public static void main(String[] args) {
        System.out.println(bound(new Object[] {1, 2, 3, 4, 50, "f", 7}));
        System.out.println(inSwitch(new int[] {1, 2, 3, 4, 50, 6, 1, 1, 1, 1, 1, 1, 1}));
        System.out.println(inWhile(new Object[] {"a", " bb ", "ccc", " d", "eeeee", 1, "f"}));
        System.out.println(inUpdate(new int[] {1, 2, 3, 4, 50, 6, 1, 1}));
    }
}
