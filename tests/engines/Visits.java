import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Many keys, whose last value wins. It prints the maps in their own order. */
public class Visits {
    static String lastPages(Path log) throws IOException {
        Map<String, String> last = new HashMap<>();
        Map<String, Integer> visits = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(log)) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] fields = line.split(" ");
                last.put(fields[0], fields[1]);
                visits.merge(fields[0], 1, Integer::sum);
            }
        }
        return last + " " + visits;
    }

    public static void main(String[] args) throws IOException {
        Random random = new Random(1);
        Path log = Files.write(Path.of("visits.log"),
                random.ints(20_000, 0, 3000).mapToObj(user -> "u" + user + " /page/" + random.nextInt(50)).toList());
        System.out.println(lastPages(log));
    }
}
