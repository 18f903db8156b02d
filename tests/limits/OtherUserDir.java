import java.io.BufferedReader;
import java.io.File;
import java.io.FileReader;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;

/** The property user.dir names another folder than the process's, and a file of one name is in both. */
public class OtherUserDir {
    static long sum(String name) throws IOException {
        long sum = 0;
        try (BufferedReader reader = new BufferedReader(new FileReader(name))) {
            for (String line; (line = reader.readLine()) != null;) sum += Long.parseLong(line);
        }
        return sum;
    }

    public static void main(String[] args) throws IOException {
        try (Writer writer = new FileWriter("numbers.txt")) {
            writer.write("1\n".repeat(1000));
        }
        Files.writeString(new File("numbers.txt").getAbsoluteFile().toPath(), "70\n".repeat(1000));
        System.out.println(sum("numbers.txt"));
    }
}
