package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Which of two words a text has. */
public class StringMatch {
    public static List<Boolean> run(Path text, String first, String second) throws IOException {
        boolean hasFirst = false;
        boolean hasSecond = false;
        try (BufferedReader in = Files.newBufferedReader(text)) {
            String line;
            while ((line = in.readLine()) != null) {
                for (String word : line.split(" ")) {
                    if (word.equals(first)) hasFirst = true;
                    if (word.equals(second)) hasSecond = true;
                }
            }
        }
        return List.of(hasFirst, hasSecond);
    }
}
