import java.io.*;
import java.nio.file.*;
import java.util.*;

/** Most slices lie inside one line. */
public class OneLongLine {
    static long size(Path file) throws IOException {
        long n = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) { // @lift
                if (line.isEmpty()) break;
                n += line.length();
            }
        }
        return n;
    }
    public static void main(String[] args) throws Exception {
        Path f = Files.createTempFile("long", ".txt");
        try { Files.writeString(f, "head\n" + "abcdefghij".repeat(5000000) + "\ntail\n"); System.out.println(size(f)); System.out.println(size(f)); System.out.println(size(f)); } finally { Files.delete(f); }
    }
}
