import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Formats cells with a numeric template and keeps the message when a cell is a set or a map. */
public class MisfitTemplateCells {
    static String render(Object cell) {
        try {
            return String.format(Locale.ROOT, "%05d", cell);
        } catch (IllegalFormatException e) {
            return "bad cell: " + e.getMessage();
        }
    }

    static List<String> renderAll(List<Object> cells) {
        List<String> out = new ArrayList<>();
        for (Object cell : cells) {
            out.add(render(cell));
        }
        return out;
    }

    public static void main(String[] args) throws Exception {
        List<Object> cells = new ArrayList<>();
        cells.add(12);
        cells.add(new HashSet<>(List.of("a")));
        cells.add(new HashMap<>(Map.of("k", 1)));
        cells.add(Set.of("b"));
        cells.add(7L);
        System.out.println(renderAll(cells));
    }
}
