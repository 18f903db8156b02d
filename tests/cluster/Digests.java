import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** A file job that takes long enough for a worker to be killed in the middle of it. */
public class Digests {
    static long digest(String line) {
        long state = line.hashCode();
        for (int round = 0; round < 200_000; round++) {
            state = (state ^ state >>> 29) * 6364136223846793005L + round;
        }
        return state;
    }

    static Map<String, Long> byLastDigit(Path file) throws IOException {
        Map<String, Long> sums = new LinkedHashMap<>();
        try (BufferedReader reader = Files.newBufferedReader(file)) {
            String line;
            // casper: require
            while ((line = reader.readLine()) != null) {
                sums.merge(line.substring(line.length() - 1), digest(line), Long::sum);
            }
        }
        return sums;
    }

    public static void main(String[] args) throws IOException {
        System.out.println(byLastDigit(Path.of(args[0])));
    }
}
