// An array is printed after a method has widened it to Object.
import java.util.ArrayList;
import java.util.List;

public class WidenedArrayText {
    record Row(int[] cells) { Object any() { return cells; } }

    static String show(Object value) { return String.valueOf(value); }

    static List<String> texts(List<Row> rows) {
        List<String> out = new ArrayList<>();
        for (Row row : rows) out.add(show(row.any()));
        return out;
    }

    public static void main(String[] args) {
        List<Row> rows = List.of(new Row(new int[1]), new Row(new int[2]));
        System.out.println(texts(rows).get(0).equals(show(rows.get(0).cells())));
    }
}
