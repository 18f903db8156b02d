import java.util.*;

/** A long text in a field is converted only at a new maximum. */
public class ReportInField {
    static final class Doc { String text; int score; Doc(String t, int s) { text = t; score = s; } }
    static int run(Doc[] ds) {
        int best = -1; String title = "";
        for (Doc d : ds) {
            if (d.score > best) { best = d.score; title = d.text.toUpperCase(Locale.ROOT); }
        }
        return title.length();
    }

    public static void main(String[] args) {
        try {
Doc[] ds = new Doc[30000000]; Arrays.fill(ds, new Doc("a".repeat(100000), 1)); System.out.println(run(ds));
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
