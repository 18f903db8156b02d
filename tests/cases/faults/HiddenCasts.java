import java.util.*;

/** A value that got in through a raw type fails the cast that javac adds, even where nobody uses the value. */
public class HiddenCasts {
    static int viaEntry(Map<String, Long> m) {
        int n = 0;
        for (Map.Entry<String, Long> e : m.entrySet()) { // @lift
            Long unused = e.getValue();
            n++;
        }
        return n;
    }

    static List<String> viaLambda(Map<String, Long> m) {
        List<String> keys = new ArrayList<>();
        m.forEach((key, unused) -> keys.add(key)); // @lift
        return keys;
    }

    static int viaElement(Map<String, Long> m) {
        int n = 0;
        for (Long unused : m.values()) n++; // @lift
        return n;
    }

    static int viaLookUp(Map<String, Long> m) {
        int n = 0;
        for (String key : m.keySet()) { // @lift
            Long value = m.get(key);
            if (value != null) n++;
        }
        return n;
    }

    static int viaIndex(List<Long> values) {
        int n = 0;
        for (int i = 0; i < values.size(); i++) { // @lift
            Long unused = values.get(i);
            n++;
        }
        return n;
    }

    static Map<String, Long> viaPut(Map<String, Long> m) {
        for (String key : List.of("a", "b")) { // @lift
            Long unused = m.put(key, 5L);
        }
        return m;
    }

    static void show(java.util.function.Supplier<Object> call) {
        try {
            System.out.println(call.get());
        } catch (ClassCastException e) {
            System.out.println("ClassCastException");
        }
    }

    @SuppressWarnings("unchecked")
    public static void main(String[] args) {
        for (Object second : new Object[] {2L, 2}) {
            Map<String, Long> m = (Map<String, Long>) (Object) new TreeMap<>(Map.of("a", 1L, "b", second));
            show(() -> viaEntry(m));
            show(() -> viaLambda(m));
            show(() -> viaElement(m));
            show(() -> viaLookUp(m));
            show(() -> viaIndex(new ArrayList<>(m.values())));
            show(() -> viaPut(m));
        }
    }
}
