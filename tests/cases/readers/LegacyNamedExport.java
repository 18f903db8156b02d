import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file's name has bytes that do not decode, and another file has the name that is displayed. */
public class LegacyNamedExport {
    static long total(Path file) throws IOException {
        long sum = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) {
                sum += Long.parseLong(line);
            }
        }
        return sum;
    }

    public static void main(String[] args) throws IOException {
        Path dir = Files.createTempDirectory("exports");
        // A Latin-1 name from an old archive, and the copy that a tool made under the name as it is displayed.
        Path legacy = Path.of(URI.create(dir.toUri() + "caf%E9.csv"));
        Files.writeString(legacy, "1\n2\n3\n");
        File shown = new File(legacy.toString());
        try (java.io.FileWriter out = new java.io.FileWriter(shown)) {
            out.write("100\n200\n");
        }
        System.out.println(total(legacy));
        shown.delete();
        Files.delete(legacy);
        Files.delete(dir);
    }
}
