/** A default method of the JDK's calls a lambda that has an effect. */
public class LambdaAsCharSequence {
    interface Text extends CharSequence {
        int length();

        default char charAt(int i) {
            return 'x';
        }

        default CharSequence subSequence(int a, int b) {
            return "";
        }
    }
    static long log;

    static boolean blank(int x) {
        Text t = () -> {
            log = log * 31 + x;
            return x % 3;
        };
        return t.isEmpty();
    }

    static long total(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) { // @keep
            if (blank(i)) sum++;
        }
        return sum;
    }

    public static void main(String[] a) {
        System.out.println(total(2000000) + " " + log);
    }
}
