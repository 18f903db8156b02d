// An array of objects checks each value that is stored, even one that an inner loop overwrites in its next turn.
import java.util.Arrays;

public class OverwrittenArrayStore {
    static void fill(Object[] cells) {
        for (int i = 0; i < cells.length; i++) { // @lift
            for (int j = 0; j < 3; j++) {
                cells[i] = j == 1 ? (Object) 1 : cells[i] == null ? "a" : "b";
            }
        }
    }

    public static void main(String[] args) {
        for (Object[] cells : new Object[][] {new Object[3], new String[3]}) {
            try {
                fill(cells);
            } catch (ArrayStoreException e) {
                System.out.println(e);
            }
            System.out.println(Arrays.toString(cells));
        }
    }
}
