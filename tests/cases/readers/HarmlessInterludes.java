import java.io.*;
import java.nio.file.*;
import java.util.*;

/** Code between the opening of a file and its loop that changes neither the file nor its path. */
public class HarmlessInterludes {
    static Path file;

    static String afterPrintedHeader() throws IOException {
        int rows = 0;
        long total = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            System.out.println("columns: " + in.readLine().toUpperCase(Locale.ROOT));
            String line;
            while ((line = in.readLine()) != null) { // @lift
                rows++;
                total += Long.parseLong(line);
            }
        }
        return rows + " " + total;
    }

    static String afterCheckedHeader() throws IOException {
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String header = in.readLine();
            if (header == null) {
                throw new IllegalStateException("the file is empty");
            }
            List<String> rows = new ArrayList<>();
            int widest = header.length();
            String line;
            while ((line = in.readLine()) != null) { // @lift
                rows.add(line);
                widest = Math.max(widest, line.length());
            }
            return widest + " " + rows;
        }
    }

    public static void main(String[] args) throws IOException {
        file = Files.writeString(Files.createTempFile("rows", ".txt"), "size\n12\n34567\n8\n901\n");
        System.out.println(afterPrintedHeader());
        System.out.println(afterCheckedHeader());
        Files.delete(file);
    }
}
