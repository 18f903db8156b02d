import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Totals a file of "STATUS BYTES PATH" lines, as it reads or after loading it all. */
public class Statuses {
    static Map<String, Long> streamed(Path log) throws IOException {
        Map<String, Long> bytes = new TreeMap<>();
        try (BufferedReader in = Files.newBufferedReader(log)) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] fields = line.split(" ");
                bytes.merge(fields[0], Long.parseLong(fields[1]), Long::sum);
            }
        }
        return bytes;
    }

    static Map<String, Long> loaded(Path log) throws IOException {
        List<String[]> rows = new ArrayList<>();
        try (BufferedReader in = Files.newBufferedReader(log)) {
            String line;
            while ((line = in.readLine()) != null) {
                rows.add(line.split(" "));
            }
        }
        Map<String, Long> bytes = new TreeMap<>();
        for (String[] fields : rows) {
            bytes.merge(fields[0], Long.parseLong(fields[1]), Long::sum);
        }
        return bytes;
    }

    public static void main(String[] args) throws IOException {
        System.out.println(args[0].equals("loaded") ? loaded(Path.of(args[1])) : streamed(Path.of(args[1])));
    }
}
