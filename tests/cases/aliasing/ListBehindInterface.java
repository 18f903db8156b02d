import java.util.*;

/** A list that holds the output is known only by an interface of the program's. */
public class ListBehindInterface {
    interface Table { int at(int i); }
    static final class Rows extends ArrayList<int[]> implements Table {
        public int at(int i) { return get(0)[i]; }
    }
    static void step(int[] out, Table t) {
        for (int i = 1; i < out.length; i++) {
            out[i] = t.at(i - 1) + 1;
        }
    }
    public static void main(String[] a) {
        int[] x = new int[1000], y = new int[1000];
        Rows r = new Rows(); r.add(x);
        step(y, r); System.out.println(y[999]);
        step(x, r); System.out.println(x[999]);
    }
}
