import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A file loop fails on its running state at once, before a tail of slow lines. */
public class FirstLineOfLongTail {
    static final Pattern ENTRY = Pattern.compile("(.*),(.*),(.*),(.*);");
    static int total(Path file) throws IOException {
        int total = Integer.MAX_VALUE - 1;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) {
                total = Math.addExact(total, ENTRY.matcher(line).matches() ? 2 : 0);
            }
        }
        return total;
    }

    public static void main(String[] args) throws IOException {
        Path file = Files.createTempFile("tail", ".txt");
        Files.writeString(file, "a,b,c,d;\n" + (",".repeat(600) + "\n").repeat(400));
        try {
            System.out.println(total(file));
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
        Files.delete(file);
    }
}
