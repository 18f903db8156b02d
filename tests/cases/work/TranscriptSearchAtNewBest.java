import java.util.*;

/** A long StringBuilder from outside is searched only at a new best, beside a small scoring loop. */
public class TranscriptSearchAtNewBest {
    static int score(String word) {
        int bits = 0;
        for (int rest = word.length(); rest > 0; rest /= 2) bits++;
        return bits;
    }
    static String best(List<String> words, StringBuilder transcript) {
        int best = -1, at = -2;
        for (String word : words) {
            int score = score(word);
            if (score > best) { best = score; at = transcript.indexOf(word); }
        }
        return best + " " + at;
    }
    public static void main(String[] args) {
        StringBuilder transcript = new StringBuilder("ab ".repeat(1_000_000));
        List<String> words = new ArrayList<>(List.of("zzzzzzzzzzzzzzzz"));
        for (int i = 0; i < 1_000_000; i++) words.add("ab a" + i);
        System.out.println(best(words, transcript));
    }
}
