import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import casper.runtime.GuardFailed;
import casper.runtime.Run;
import casper.runtime.Slice;
import casper.runtime.TextFile;
import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Scanner;

/** A text file's slices against the JDK's own readers. */
public final class Lines {
    private static final Path FILE = Suite.FOLDER.resolve("lines.txt");
    private static final Charset[] CHARSETS = {UTF_8, UTF_8, UTF_8, ISO_8859_1, US_ASCII, Charset.forName("windows-1252")};
    private static final int WELL_FORMED = 13;
    private static final String[] PIECES = {
        "a", "some words", "\t", "\0", "\n", "\r", "\r\n", "\357\273\277", "\357\277\275", "\342\200\250", "\342\200\251",
        "\302\205", "\360\237\230\200", "\342", "\342\202", "\360\237", "\360\237\230", "\355\240", "\340\200", "\200", "\377"
    };

    private static Suite.Holder collect(Slice slice) throws IOException {
        List<String> lines = new ArrayList<>();
        for (String line; (line = slice.nextLine()) != null; ) {
            lines.add(line);
        }
        return new Suite.Holder(lines);
    }

    /** Null when a guard fails. */
    private static List<Object> sliced(TextFile file) throws Throwable {
        List<Object> lines = new ArrayList<>();
        try {
            for (Suite.Holder part : Suite.run().over(file, Lines::collect)) {
                lines.addAll((List<?>) part.value);
            }
        } catch (GuardFailed e) {
            return null;
        }
        return lines;
    }

    /** Null when the reader throws. */
    private static List<String> read(BufferedReader reader, int skip) throws IOException {
        try (reader) {
            return reader.lines().skip(skip).toList();
        } catch (UncheckedIOException e) {
            return null;
        }
    }

    private static List<String> scan(Charset charset) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Scanner scanner = new Scanner(FILE.toFile(), charset)) {
            while (scanner.hasNextLine()) {
                lines.add(scanner.nextLine());
            }
            return scanner.ioException() == null ? lines : null;
        }
    }

    public static void randomFilesGiveTheReadersLines() throws Throwable {
        Random random = new Random(1);
        for (int round = 0; round < 1500; round++) {
            StringBuilder bytes = new StringBuilder();
            int kinds = random.nextBoolean() ? WELL_FORMED : PIECES.length;
            for (int n = random.nextInt(round % 100 == 0 ? 100_000 : 30); n > 0; n--) {
                bytes.append(PIECES[random.nextInt(kinds)]);
            }
            if (round % 100 == 50) {
                bytes.insert(0, "x".repeat((round % 200 == 50 ? 65_535 : 200_000) - round / 200) + "\r\n");
            }
            Files.writeString(FILE, bytes, ISO_8859_1);
            System.setProperty("casper.partitions", Integer.toString(1 + random.nextInt(9)));
            Charset charset = CHARSETS[random.nextInt(CHARSETS.length)];
            int skip = random.nextInt(3);
            Suite.equal(read(new BufferedReader(new FileReader(FILE.toFile(), charset)), skip),
                    sliced(TextFile.lenient(FILE, charset).skip(skip)));
            Suite.equal(read(Files.newBufferedReader(FILE, charset), skip), sliced(TextFile.strict(FILE, charset).skip(skip)));
            Suite.equal(scan(charset), sliced(TextFile.scanned(FILE.toFile(), charset)));
        }
    }

    public static void malformedBytesJustPastAnExitFailAsTheReaderDoes() throws Throwable {
        Files.writeString(FILE, "first\n" + "line\n".repeat(1000) + "\377\n", ISO_8859_1);
        Suite.thrown(() -> Files.newBufferedReader(FILE).readLine());
        Suite.guardFails("not UTF-8", () -> Suite.run().over(TextFile.strict(FILE, UTF_8), s -> Suite.Holder.exit(s.nextLine())));
        Suite.equal(List.of("first"),
                Suite.values(Suite.run().over(TextFile.lenient(FILE, UTF_8), s -> Suite.Holder.exit(s.nextLine()))));
    }

    public static void aScannerReadsFurtherAheadAfterALongLine() throws Throwable {
        Files.writeString(FILE, "x".repeat(600_000) + "\n" + "\303\251\n".repeat(100_000) + "\377\n", ISO_8859_1);
        Suite.guardFails("not UTF-8", () -> Suite.run().over(TextFile.scanned(FILE, UTF_8), s -> Suite.Holder.exit(s.nextLine())));
    }

    public static void anInterruptedThreadFailsAGuard() throws Throwable {
        Files.writeString(FILE, "a\n");
        Thread.currentThread().interrupt();
        Suite.guardFails("interrupted", () -> Suite.run().over(TextFile.scanned(FILE, UTF_8), Lines::collect));
        Suite.equal(true, Thread.interrupted());
    }

    public static void unsuitableFilesFailAGuard() throws Throwable {
        Files.writeString(FILE, "a\n");
        Suite.guardFails("cannot be split", () -> Suite.run().over(TextFile.strict(FILE, UTF_16), Lines::collect));
        for (String name : new String[] {null, "missing", ".", "a\0b"}) {
            Suite.equal(true, TextFile.lenient(name, UTF_8).estimatedLines() < 1000);
            Suite.guardFails("not a regular file", () -> Suite.run().over(TextFile.lenient(name, UTF_8), Lines::collect));
        }
        Run run = Suite.run();
        TextFile file = TextFile.strict(FILE, UTF_8);
        run.over(file, Lines::collect);
        Files.writeString(FILE, "b\n");
        Suite.guardFails("sees a different", () -> run.over(file, Lines::collect));
        Files.delete(FILE);
        Suite.guardFails("cannot see", () -> run.over(file, Lines::collect));
    }

    public static void aLargeFileIsEstimatedAndSampled() throws Throwable {
        Files.writeString(FILE, "fourteen chars\r\n".repeat(100_000));
        TextFile file = TextFile.strict(FILE, UTF_8);
        Suite.equal(true, Math.abs(file.estimatedLines() - 100_000) < 1000);
        Suite.equal(5000, ((List<?>) Suite.run().sample(file, Lines::collect).value).size());
    }
}
