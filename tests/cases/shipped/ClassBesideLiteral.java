// A getClass stands just before a comparison that it has no part in.
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;

public class ClassBesideLiteral {
    static final class Brief {}

    static String name(Class<?> type, boolean brief) {
        return brief ? type.getSimpleName() : type.getName();
    }

    static String describe(Object value, Class<?> style) {
        return name(value.getClass(), style == Brief.class);
    }

    static List<String> kinds(List<Object> values, Class<?> style) {
        List<String> out = new ArrayList<>();
        for (Object v : values) out.add(describe(v, style));
        return out;
    }

    public static void main(String[] x) {
        System.out.println(kinds(List.of(new HashMap<String, String>(), new HashSet<String>(), "s"), Brief.class));
    }
}
