import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts the words of its arguments, or of a built-in sentence. */
public class WordCount {
    static Map<String, Integer> count(List<String> words) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (String word : words) {
            counts.put(word, counts.getOrDefault(word, 0) + 1);
        }
        return counts;
    }

    public static void main(String[] args) {
        String text = args.length > 0 ? String.join(" ", args) : "to be or not to be that is the question";
        List<String> words = new ArrayList<>(List.of(text.split(" +")));
        for (Map.Entry<String, Integer> entry : count(words).entrySet()) {
            System.out.println(entry.getKey() + " " + entry.getValue());
        }
    }
}
