/** A lambda has a second interface, whose default method has an effect. */
public class IntersectionLambdaDefault {
    static long log;
    interface Op {
        int run(int x);
    }
    interface Audited {
        default int audit(int x) {
            log = log * 31 + x;
            return 1;
        }
    }

    static int score(int x) {
        Op op = (Op & Audited) y -> y % 7;
        return op.run(x) + ((Audited) op).audit(x);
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
