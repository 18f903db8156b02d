// A LinkedHashMap holds a class that is never initialised.
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

public class ClassInLinkedMap {
    static class Handler implements java.io.Serializable {
        static {
            System.out.println("Handler starts");
        }
    }

    static final class Row {
        int n;
        Map<String, Class<?>> schema = new LinkedHashMap<>();
    }

    static int total(List<Row> rows) {
        int s = 0;
        for (Row r : rows) s += r.n;
        return s;
    }

    public static void main(String[] x) {
        Row r = new Row();
        r.n = 4;
        r.schema.put("h", Handler.class);
        System.out.println(total(List.of(r, r)));
    }
}
