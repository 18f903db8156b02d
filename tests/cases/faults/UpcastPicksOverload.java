// A generic method's result is typed by a variable, which the plan folds into an overloaded call.
import java.util.*;
import java.util.stream.*;

public class UpcastPicksOverload {
    @SuppressWarnings("unchecked") static <T> T attribute(Map<String, Object> m, String k) { return (T) m.get(k); }
    static int size(Object o) { return 1; } static int size(String s) { return 100; }
    static int run(List<Map<String, Object>> rows) { int n = 0;
      for (Map<String, Object> row : rows) { n += size((Object) attribute(row, "k")); }
      return n; }
    public static void main(String[] args) throws Exception { System.out.println(run(List.of(Map.of("k", "a"), Map.of("k", "b"), Map.of("k", "c")))); }
}
