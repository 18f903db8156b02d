import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The JDK calls a lambda's default method, which has an effect, and not its body. */
public class ThrowingFunctionDefault {
    static List<String> errors = new ArrayList<>();
    interface Lenient<T, R> extends Function<T, R> {
        R attempt(T t) throws Exception;

        default R apply(T t) {
            try {
                return attempt(t);
            } catch (Exception e) {
                errors.add("bad " + t);
                return null;
            }
        }
    }

    static int parse(String s) {
        Lenient<String, Integer> f = t -> Integer.parseInt(t);
        return Optional.of(s).map(f).orElse(0);
    }

    static long total(String[] xs) {
        long sum = 0;
        for (String s : xs) { // @keep
            sum += parse(s);
        }
        return sum;
    }

    public static void main(String[] a) {
        String[] xs = new String[200000];
        for (int i = 0; i < xs.length; i++) xs[i] = (i % 10 == 0 ? "x" : "") + i;
        System.out.println(total(xs) + " " + errors.size() + " " + errors.hashCode());
    }
}
