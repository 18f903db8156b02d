import java.util.ArrayList;
import java.util.List;

/** A constructor's type argument chooses the class of its varargs array. */
public class GenericCtorArgument {
    static class Box {
        final String kind;

        <T> Box(T... xs) {
            kind = xs.getClass().getSimpleName();
        }
    }

    static List<String> f(List<String> a) {
        List<String> out = new ArrayList<>();
        for (String s : a) { // @lift
            out.add(new<CharSequence> Box(s, s).kind);
        }
        return out;
    }

    public static void main(String[] z) {
        System.out.println(f(List.of("a", "b", "c")));
    }
}
