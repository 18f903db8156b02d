import java.util.ArrayList;
import java.util.List;

/** Two fields are kept in locals during the inner loop, one of which both branches write. */
public class BodiesPushedPerStep {
    static class Body {
        long x, v = 3;
    }

    static void go(List<Body> bodies, int[] forces) {
        for (Body b : bodies) { // @lift
            for (int f : forces) {
                if (f > 0)
                    b.v += f;
                else
                    b.v -= 1;
                b.x += b.v;
            }
        }
    }

    public static void main(String[] z) {
        List<Body> bs = new ArrayList<>();
        for (int i = 0; i < 200; i++) bs.add(new Body());
        int[] f = {2, -1, 5, 0, 7};
        go(bs, f);
        System.out.println(bs.get(77).x);
    }
}
