// A later declarator in the opening statement's resource list changes the path field.
import java.io.*;
import java.nio.file.*;
import java.util.*;

public class PathFieldChangedByResource {
    static String current;

    static int advance(String to) {
        current = to;
        return 4096;
    }

    static long run(String other) throws IOException {
        long sum = 0;
        try (BufferedReader in = new BufferedReader(new FileReader(current), advance(other))) {
            String line;
            while ((line = in.readLine()) != null) {
                sum += Integer.parseInt(line);
            }
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("parts");
        current = Files.writeString(folder.resolve("a"), "1\n2\n").toString();
        System.out.println(run(Files.writeString(folder.resolve("b"), "10\n20\n").toString()));
    }
}
