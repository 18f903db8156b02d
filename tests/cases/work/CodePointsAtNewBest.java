import java.util.ArrayList;
import java.util.List;

// A call that the model prices at 3 ns walks a long CharSequence.
public class CodePointsAtNewBest {
    record Page(int hits, CharSequence text, int chars) {
    }
    static String top(List<Page> pages) {
        int best = -1;
        int points = 0;
        for (Page p : pages) {
            if (p.hits() > best) {
                best = p.hits();
                points = Character.codePointCount(p.text(), 0, p.chars());
            }
        }
        return best + " " + points;
    }
    public static void main(String[] args) {
        String text = "\u4e16\u754c ".repeat(1000000);
        List<Page> pages = new ArrayList<>();
        while (pages.size() < 3000000) {
            pages.add(new Page(pages.isEmpty() ? 5000 : pages.size() % 991, text, text.length()));
        }
        System.out.println(top(pages));
    }
}
