import java.util.ArrayList;
import java.util.List;

/** A switch on null, which only a plan would run, initialises the enum. */
public class NullSwitchStartsEnum {
    enum Kind {
        A,
        B;
        static {
            System.out.println("kinds loaded");
        }
    }

    static class Row {
        int v;
        Kind kind;

        Row(int v) {
            this.v = v;
        }
    }

    static int code(Kind k) {
        switch (k) {
            case A:
                return 1;
            default:
                return 2;
        }
    }

    static int run(List<Row> rows, int best) {
        int code = 0;
        for (Row r : rows) {
            if (r.v > best) {
                best = r.v;
                code = code(r.kind);
            }
        }
        return code + best;
    }

    public static void main(String[] a) {
        List<Row> l = new ArrayList<>();
        while (l.size() < 1000) l.add(new Row(l.size()));
        System.out.println(run(l, 5000));
        System.out.println(Kind.A);
    }
}
