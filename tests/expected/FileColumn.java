import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file's lines, each split and parsed. */
class FileColumn {
    static long total(Path file) throws IOException {
        long total = 0;
        try (BufferedReader reader = Files.newBufferedReader(file)) {
            String line;
            while ((line = reader.readLine()) != null) {
                String[] fields = line.split(",");
                total += Integer.parseInt(fields[1]);
            }
        }
        return total;
    }
}
