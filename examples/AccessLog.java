import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** Adds up the bytes sent for each status in a log whose lines read "PATH STATUS BYTES". The workers read the file. */
public class AccessLog {
    static Map<String, Long> bytesByStatus(Path log) throws IOException {
        Map<String, Long> bytes = new TreeMap<>();
        try (BufferedReader reader = Files.newBufferedReader(log)) {
            String line;
            while ((line = reader.readLine()) != null) {
                String[] fields = line.split(" ");
                bytes.merge(fields[1], Long.parseLong(fields[2]), Long::sum);
            }
        }
        return bytes;
    }

    public static void main(String[] args) throws IOException {
        System.out.println(bytesByStatus(Path.of(args[0])));
    }
}
