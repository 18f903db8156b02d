// An array of a class called `C` is no array of `char`: its elements can lead to what the loop writes.
import java.util.Arrays;

class C {
    final int[] data;

    C(int[] data) {
        this.data = data;
    }
}

public class OneLetterClassArray {
    static void follow(C[] cs, int[] out) {
        for (int i = 0; i < cs.length; i++) { // @lift
            out[i] = cs[i].data[0] + 1;
        }
    }

    static void followRows(C[][] rows, int[] out) {
        for (int i = 0; i < rows.length; i++) { // @lift
            out[i] = rows[i][0].data[0] + 1;
        }
    }

    public static void main(String[] args) {
        show(false);
        show(true);
    }

    static void show(boolean shares) {
        int[] out = new int[8];
        C[] cs = new C[8];
        Arrays.fill(cs, new C(shares ? out : new int[] {5}));
        follow(cs, out);
        System.out.println(Arrays.toString(out));
        C[][] rows = new C[8][];
        Arrays.fill(rows, cs);
        followRows(rows, out);
        System.out.println(Arrays.toString(out));
    }
}
