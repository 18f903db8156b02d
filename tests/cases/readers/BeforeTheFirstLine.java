import java.io.*;
import java.nio.file.*;
import java.util.*;

/** Code that is easy to overlook changes the first line, the file or its path before the loop starts. */
public class BeforeTheFirstLine {
    static String name;
    static String other;

    static long lineCutInInitialiser(Path file) throws IOException {
        long total = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line = in.readLine();
            for (line = line.substring(3); line != null; ) {
                total += line.length();
                line = in.readLine();
            }
        }
        return total;
    }

    static long lineReadInInitialiser(Path file) throws IOException {
        long total = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            in.readLine();
            for (String line = in.readLine(); line != null; line = in.readLine()) { // @lift
                total += line.length();
            }
        }
        return total;
    }

    static BufferedReader rotate(Path file) throws IOException {
        Files.delete(file);
        Files.writeString(file, "started\n");
        return null;
    }

    static long rotatedByDeclarator(Path file) throws IOException {
        long total = 0;
        FileReader plain = new FileReader(file.toFile());
        BufferedReader old = rotate(file), in = new BufferedReader(plain);
        String line;
        while ((line = in.readLine()) != null) {
            total += line.length();
        }
        return total;
    }

    static long movedByOverride(List<Integer> xs) throws IOException {
        BufferedReader in = new BufferedReader(new FileReader(name));
        long total = xs.size();
        String line;
        while ((line = in.readLine()) != null) {
            total += line.length();
        }
        return total;
    }

    static class Note implements Serializable {
        @Override
        public String toString() {
            name = other;
            return "note";
        }
    }

    static long movedByPrinting(Serializable note) throws IOException {
        long total = 0;
        BufferedReader in = new BufferedReader(new FileReader(name));
        System.out.println(note);
        String line;
        while ((line = in.readLine()) != null) {
            total += line.length();
        }
        return total;
    }

    static Path file(String text) throws IOException {
        Path file = Files.writeString(Files.createTempFile("rows", ".txt"), text);
        file.toFile().deleteOnExit();
        return file;
    }

    public static void main(String[] args) throws IOException {
        Path rows = file("BOMab\ncd\nefg\n");
        System.out.println(lineCutInInitialiser(rows));
        System.out.println(lineReadInInitialiser(rows));
        System.out.println(rotatedByDeclarator(file("a\nb\n")));
        other = file("cccc\n").toString();
        name = rows.toString();
        System.out.println(movedByOverride(new ArrayList<>() {
            @Override
            public int size() {
                name = other;
                return 0;
            }
        }));
        name = rows.toString();
        System.out.println(movedByPrinting(new Note()));
    }
}
