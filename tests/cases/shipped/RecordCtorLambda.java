// A record's constructor changes its argument through a lambda.
import java.util.ArrayList;
import java.util.List;

public class RecordCtorLambda {
    interface Step { int apply(int[] cells); }

    static final Step BUMP = cells -> ++cells[0];

    record Cell(int[] cells) {
        Cell { BUMP.apply(cells); }
    }

    static List<Cell> wrap(int[] values) {
        List<Cell> cells = new ArrayList<>();
        for (int value : values) cells.add(new Cell(new int[] {value}));
        return cells;
    }

    public static void main(String[] args) {
        System.out.println(wrap(new int[] {1, 2, 3}).stream().map(cell -> cell.cells()[0]).toList());
    }
}
