package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

public class WordCount {
    public static Map<String, Integer> run(Path text) throws IOException {
        Map<String, Integer> counts = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(text)) {
            String line;
            while ((line = in.readLine()) != null) {
                for (String word : line.split(" ")) {
                    counts.merge(word, 1, Integer::sum);
                }
            }
        }
        return counts;
    }
}
