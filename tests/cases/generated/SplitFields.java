// Fields and groups of lines, which a plan reads from the bytes: short and long rows, odd numbers, text beyond ASCII.
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class SplitFields {
    static Object words(Path file) throws IOException {
        Map<String, Integer> counts = new LinkedHashMap<>();
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) { // @lift
                for (String word : line.split("[\\s,]+")) {
                    counts.merge(word, 1, Integer::sum);
                }
            }
        }
        return counts;
    }

    static boolean counts(String[] row) {
        return row.length > 2 && "b".compareTo(row[0]) > 0 && !"skip".equals(row[2]);
    }

    static Object throughHelper(Path file) throws IOException {
        long total = 0;
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) { // @lift
                String[] row = line.split(",");
                if (counts(row)) {
                    total += Long.parseLong(row[1]);
                }
            }
        }
        return total;
    }

    static Object faults(Path file) throws IOException {
        List<String> seen = new ArrayList<>();
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) { // @lift
                String[] row = line.split(",", -1);
                try {
                    String unused = row[2];
                    seen.add(Integer.parseInt(row[1]) + " " + Double.parseDouble(row[3]) + " in " + line);
                } catch (NumberFormatException e) {
                    seen.add(e.getMessage());
                } catch (ArrayIndexOutOfBoundsException e) {
                    seen.add("only " + row.length);
                }
            }
        }
        return seen;
    }

    static Object wholeRows(File file) throws IOException {
        List<String[]> rows = new ArrayList<>();
        try (Scanner in = new Scanner(file, "UTF-8")) {
            while (in.hasNextLine()) { // @lift
                rows.add(in.nextLine().split(","));
            }
        }
        return Arrays.deepToString(rows.toArray());
    }

    static Object splitTwice(List<String> lines) {
        List<String> found = new ArrayList<>();
        for (String line : lines) { // @lift
            String[] row = line.trim().split(",");
            String last = null;
            for (int i = 0; i < row.length; i++) {
                String[] parts = row[i].split("\\.");
                if (parts.length > 1 && row[i].compareTo(parts[1]) < 0) {
                    last = parts[parts.length - 1];
                }
            }
            found.add(last);
        }
        return found;
    }

    static Object movingIndex(List<String> lines) {
        List<String> found = new ArrayList<>();
        for (String line : lines) { // @lift
            String[] row = line.split(",", -1);
            int at = 0;
            String first = row[at];
            if (row.length > 1) {
                at++;
            }
            found.add(first + "/" + row[at]);
        }
        return found;
    }

    static Object changedInPlace(List<String> lines) {
        List<String> found = new ArrayList<>();
        for (String line : lines) {
            String[] row = line.split(",", -1);
            String before = row[0];
            row[0] = "new";
            found.add(before + row[0]);
        }
        return found;
    }

    static Object groups(Path file, Pattern pattern) throws IOException {
        Map<String, Long> sums = new LinkedHashMap<>();
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String line;
            while ((line = in.readLine()) != null) { // @lift
                Matcher found = pattern.matcher(line);
                if (found.find() && !"z".equals(found.group(1))) {
                    String amount = found.group(2);
                    sums.merge(found.group(1), amount == null ? 1 : Long.parseLong(amount), Long::sum);
                }
            }
        }
        return sums;
    }

    static Object secondMatch(List<String> lines, Pattern pattern) {
        List<String> found = new ArrayList<>();
        for (String line : lines) { // @lift
            Matcher word = pattern.matcher(line);
            if (word.find()) {
                String first = word.group(1);
                found.add(word.find() ? first + word.group(1) : first);
            }
        }
        return found;
    }

    interface Attempt {
        Object run() throws IOException;
    }

    static void show(Attempt attempt) {
        try {
            System.out.println(attempt.run().toString().chars().mapToObj(c -> c < 127 ? "" + (char) c : "#" + c).toList());
        } catch (IOException | RuntimeException e) {
            System.out.println(e.getClass().getName());
        }
    }

    public static void main(String[] args) throws IOException {
        String plain = "a,1,x,2.5\nab,-7,y,-0.0\nc,3,z,1e3\na,4,skip,.5\n";
        String odd = "\n,\n,,,\na\n a , 1\na,+5,,0.1,,\na,2147483648,x,7\n\u00e9,8,\u20ac,1.25\na,\u0663,\u2028,x.y\n";
        String wide = "a,9,x,3.75," + "w.z,".repeat(300) + ",".repeat(200) + "\n";
        for (String content : List.of(plain, plain + odd + wide + plain, plain + "a,x,y\n" + plain, "")) {
            Path file = Files.writeString(Files.createTempFile("rows", ".csv"), content);
            List<String> lines = Files.readAllLines(file);
            show(() -> words(file));
            show(() -> throughHelper(file));
            show(() -> faults(file));
            show(() -> wholeRows(file.toFile()));
            show(() -> splitTwice(lines));
            show(() -> movingIndex(lines));
            show(() -> groups(file, Pattern.compile("(\\w+),(-?\\d+)")));
            show(() -> groups(file, Pattern.compile("(a)?,(\\d)?")));
            show(() -> groups(file, Pattern.compile("(a)")));
            show(() -> secondMatch(lines, Pattern.compile("([a-z])")));
            show(() -> changedInPlace(lines));
            Files.delete(file);
        }
    }
}
