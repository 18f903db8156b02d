// An early line throws, and the costly lines behind it must not hold the loop up.
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

public class FileFailsAtFirstLine {
    static long mix(long x) {
        for (int i = 0; i < 1_000_000; i++) x = x * x + i;
        return x;
    }

    static long total(Path p) throws IOException {
        long s = 0;
        try (BufferedReader r = Files.newBufferedReader(p)) {
            String line;
            while ((line = r.readLine()) != null) {
                s += mix(Long.parseLong(line));
            }
        }
        return s;
    }

    public static void main(String[] args) throws Exception {
        Path p = Files.createTempFile("t9", ".txt");
        Files.writeString(p,
                "17\n".repeat(20) + "id\n"
                        + "17\n".repeat(100_000));
        for (int i = 0; i < 8; i++) {
            try {
                System.out.println(total(p));
            } catch (NumberFormatException e) {
                System.out.println(e.getMessage());
            }
        }
        Files.delete(p);
    }
}
