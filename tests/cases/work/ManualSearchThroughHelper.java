import java.util.*;

/** A long text behind a field is searched by a helper only at a new best, beside a small scoring loop. */
public class ManualSearchThroughHelper {
    static final class Manual {
        final String text;
        Manual(String text) { this.text = text; }
        int find(String word) { return text.indexOf(word); }
    }
    static int score(String word) {
        int bits = 0;
        for (int rest = word.length(); rest > 0; rest /= 2) bits++;
        return bits;
    }
    static String best(List<String> words, Manual manual) {
        int best = -1, at = -2;
        for (String word : words) {
            int score = score(word);
            if (score > best) { best = score; at = manual.find(word); }
        }
        return best + " " + at;
    }
    public static void main(String[] args) {
        List<String> words = new ArrayList<>(List.of("zzzzzzzzzzzzzzzz"));
        for (int i = 0; i < 1_000_000; i++) words.add("ab a" + i);
        System.out.println(best(words, new Manual("ab ".repeat(1_000_000))));
    }
}
