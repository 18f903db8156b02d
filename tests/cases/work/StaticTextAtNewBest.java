import java.util.*;

/** A helper searches a long static text, only at a new best. The second loop's text is short, so its plan must run. */
public class StaticTextAtNewBest {
    static String manual = "";
    static int find(String word) { return manual.indexOf(word); }
    static int score(String word) {
        int bits = 0;
        for (int rest = word.length(); rest > 0; rest /= 2) bits++;
        return bits;
    }
    static String inLongText(List<String> words) {
        int best = -1, at = -2;
        for (String word : words) {
            int score = score(word);
            if (score > best) { best = score; at = find(word); }
        }
        return best + " " + at;
    }
    static String inShortText(List<String> words) {
        int best = -1, at = -2;
        for (String word : words) { // @lift
            int score = score(word);
            if (score > best) { best = score; at = find(word); }
        }
        return best + " " + at;
    }
    public static void main(String[] args) {
        List<String> words = new ArrayList<>(List.of("zzzzzzzzzzzzzzzz"));
        for (int i = 0; i < 1_000_000; i++) words.add("ab a" + i);
        manual = "ab ".repeat(1_000_000);
        System.out.println(inLongText(words));
        manual = "ab zzzzzzzzzzzzzzzz";
        System.out.println(inShortText(words));
    }
}
