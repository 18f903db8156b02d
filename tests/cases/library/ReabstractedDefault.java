/** An interface makes a default method abstract again, so the call runs the lambda. */
public class ReabstractedDefault {
    static long log;
    interface Rule {
        default int apply(int x) {
            return x;
        }
    }
    interface Custom extends Rule {
        int apply(int x);
    }

    static int use(Rule r, int x) {
        return r.apply(x);
    }

    static int score(int x) {
        Custom c = y -> {
            log = log * 31 + y;
            return y % 7;
        };
        return use(c, x);
    }

    static long total(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            sum += score(i);
        }
        return sum;
    }

    public static void main(String[] a) {
        System.out.println(total(2000000) + " " + log);
    }
}
