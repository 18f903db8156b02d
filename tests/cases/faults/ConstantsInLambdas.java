import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A `?:` of a `char` and an `int` is a `char` only while the `int` is a constant expression. */
public class ConstantsInLambdas {
    final int pad = 46;

    List<String> field(List<String> words) {
        List<String> out = new ArrayList<>();
        for (String w : words) { // @lift
            out.add(IntStream.range(0, 4)
                    .mapToObj(i -> "" + (i < w.length() ? w.charAt(i) : pad))
                    .collect(Collectors.joining()));
        }
        return out;
    }

    static List<String> floating(List<String> words) {
        final double wide = 46.5, endless = -1 / 0.0;
        final float narrow = 0.1f, none = 0f / 0;
        List<String> out = new ArrayList<>();
        for (String w : words) { // @lift
            out.add(IntStream.range(0, 4)
                    .mapToObj(i -> "" + (i < w.length() ? w.charAt(i) : (int) wide) + narrow + none + endless)
                    .collect(Collectors.joining()));
        }
        return out;
    }

    public static void main(String[] args) {
        List<String> words = List.of("ab", "cdef", "g");
        System.out.println(new ConstantsInLambdas().field(words));
        System.out.println(floating(words));
    }
}
