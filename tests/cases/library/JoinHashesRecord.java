import java.util.ArrayList;
import java.util.List;

/** The loop only compares records, whose hashCode has an effect. */
public class JoinHashesRecord {
    static int hashed;

    record Key(int a, String b) {
        @Override
        public int hashCode() {
            hashed++;
            return a;
        }
    }

    record Row(Key key, int v) {}

    static long run(List<Row> xs, List<Row> ys) {
        long t = 0;
        for (Row x : xs) { // @lift
            for (Row y : ys)
                if (x.key().equals(y.key())) t += y.v();
        }
        return t;
    }

    public static void main(String[] a) {
        List<Row> l = new ArrayList<>();
        while (l.size() < 1000) l.add(new Row(new Key(l.size() % 90, "k"), l.size()));
        System.out.println(run(l, new ArrayList<>(l)) + " " + (hashed > 0));
    }
}
