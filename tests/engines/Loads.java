import java.io.BufferedReader;
import java.io.File;
import java.io.FileReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Loads a file of "NAME AMOUNT" lines, then aggregates. Only the methods named chained… may run as one fragment. */
public class Loads {
    static class Row {
        String name;
        int amount;

        Row(String line) {
            String[] fields = line.split(" ");
            name = fields[0];
            amount = Integer.parseInt(fields[1]);
        }
    }

    static final Set<String> SEEN = new HashSet<>();
    static long count;
    static int limit = 5;

    static Object chainedScalars(String file) throws IOException {
        BufferedReader in = new BufferedReader(new FileReader(file));
        in.readLine();
        List<Integer> amounts = new ArrayList<>();
        String line;
        while ((line = in.readLine()) != null) {
            if (!line.startsWith("#")) amounts.add(Integer.parseInt(line.split(" ")[1]));
        }
        in.close();
        final int modulus = 2;
        long total = 1, start = total;
        Integer last = null;
        int[] parities = {0, 0};
        for (int amount : amounts) {
            if (amount == 3) continue;
            total += 100 / amount;
            parities[amount % modulus]++;
            last = amount;
        }
        return List.of(total, start, "" + last, parities[0], parities[1]);
    }

    static Object chainedObjects(String file) {
        var rows = new ArrayList<Row>();
        BigDecimal all = BigDecimal.ONE;
        BufferedReader in = null;
        try {
            in = Files.newBufferedReader(Path.of(file));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                rows.add(new Row(line));
            }
        } catch (IOException | NumberFormatException e) {
            System.out.println("goes on after " + e);
        } finally {
            if (in != null) try { in.close(); } catch (IOException e) { throw new IllegalStateException(e); }
        }
        final Map<String, Integer> sums = new LinkedHashMap<>();
        Map<String, Integer> same = sums;
        for (Row row : rows) {
            sums.merge(row.name, row.amount, Integer::sum);
            all = all.add(BigDecimal.valueOf(row.amount));
            count++;
        }
        Supplier<String> shown = () -> sums + " " + (same == sums);
        return shown.get() + all;
    }

    static Object chainedWords(String file) throws IOException {
        List<String> words = new ArrayList<>();
        try (Scanner in = new Scanner(new File(file))) {
            while (in.hasNextLine()) {
                for (String word : in.nextLine().split(" ")) words.add(word);
            }
        }
        StringBuilder initials = new StringBuilder();
        for (String word : words) initials.append(word.charAt(0));
        return initials;
    }

    static Object listIsReadAgain(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) rows.add(new Row(line));
        int total = 0;
        for (Row row : rows) total += row.amount;
        return total + " of " + rows.size();
    }

    static Object secondEndsEarly(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) rows.add(new Row(line));
        int total = 0;
        for (Row row : rows) {
            if (row.amount == 2) break;
            total += row.amount;
        }
        return total;
    }

    static Object firstReadsWhatSecondChanges(String file) throws IOException {
        SEEN.clear();
        List<String> fresh = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) {
            if (!SEEN.contains(line)) fresh.add(line);
        }
        int added = 0;
        for (String line : fresh) {
            SEEN.add(line);
            added++;
        }
        return added;
    }

    static Object itemChangesAfterItIsAdded(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) {
            Row row = new Row(line);
            rows.add(row);
            row.amount *= 2;
        }
        int total = 0;
        for (Row row : rows) total += row.amount;
        return total;
    }

    static Object firstCatches(String file) throws IOException {
        List<Integer> amounts = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) {
            try {
                amounts.add(Integer.parseInt(line.split(" ")[1]));
            } catch (RuntimeException skipped) {
                continue;
            }
        }
        int total = 0;
        for (int amount : amounts) total += Integer.parseInt("1".repeat(amount));
        return total;
    }

    static Object declarationReadsAnOutput(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) rows.add(new Row(line));
        long before = count;
        for (Row row : rows) count += row.amount;
        return count - before;
    }

    static Object statementBetween(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        int total = 0;
        for (String line : Files.readAllLines(Path.of(file))) rows.add(new Row(line));
        total = 1000;
        for (Row row : rows) total += row.amount;
        return total;
    }

    static Object declarationHidesAField(String file) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(file))) {
            if (line.length() < limit) rows.add(new Row(line));
        }
        int limit = 0;
        for (Row row : rows) limit += row.amount;
        return limit;
    }

    static void show(Callable<Object> method) {
        try {
            System.out.println(method.call() + " " + count);
        } catch (Exception e) {
            System.out.println(e + " " + count);
        }
    }

    public static void main(String[] args) {
        String file = args[0];
        Stream.<Callable<Object>>of(() -> chainedScalars(file), () -> chainedObjects(file), () -> chainedWords(file),
                () -> listIsReadAgain(file), () -> secondEndsEarly(file), () -> firstReadsWhatSecondChanges(file),
                () -> itemChangesAfterItIsAdded(file), () -> firstCatches(file), () -> declarationReadsAnOutput(file),
                () -> statementBetween(file), () -> declarationHidesAField(file)).forEach(Loads::show);
    }
}
