import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import casper.runtime.Row;
import casper.runtime.TextFile;
import casper.runtime.state.Table;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.Callable;

/** A row against the array that the JDK's split gives. */
public final class Rows {
    private static final String[] PATTERNS = {",", "\\|", " ", "x", "\\s+", "\\W+", "[,;]", "[^a-z0-9]+", ",+"};
    private static final String[] PIECES = {
        ",", ",", "|", " ", "\t", ";", "-", ".", "0", "7", "12", "+", "Aa", "BB", "x", "\0", "e3", "2147483647", "999999999",
        "\u00e9", "\u20ac", "\u0663", "\u2028", "\u0085", "\ufffd", "\ud83d\ude00"
    };
    private static final int ASCII = 19;

    private static String text(Random random) {
        StringBuilder text = new StringBuilder();
        int kinds = new int[] {2, 11, ASCII, ASCII, PIECES.length}[random.nextInt(5)];
        random.ints(random.nextInt(random.nextInt(20) == 0 ? 400 : 9), 0, kinds).forEach(i -> text.append(PIECES[i]));
        return text.toString();
    }

    private static Row row(String pattern, int limit) {
        boolean isOne = pattern.length() == 1 || pattern.equals("\\|");
        return isOne ? new Row(pattern.charAt(pattern.length() - 1), limit) : new Row(pattern, limit);
    }

    static Object outcome(Callable<Object> action) {
        try {
            return action.call();
        } catch (Exception e) {
            // The JVM leaves the message out of its own exceptions once they are frequent.
            return e instanceof ArrayIndexOutOfBoundsException ? e.getClass() : e.toString();
        }
    }

    /** In a random order, since a row looks for fields only when they are read. */
    private static void compare(String[] fields, Row row, Random random) {
        for (int reads = 0; reads < 6; reads++) {
            int at = random.nextInt(fields.length + 3) - 1;
            String other = random.nextBoolean() || fields.length == 0 ? text(random) : fields[random.nextInt(fields.length)];
            switch (random.nextInt(8)) {
                case 0 -> Suite.equal(outcome(() -> fields[at]), outcome(() -> row.get(at)));
                case 1 -> Suite.equal(outcome(() -> Integer.parseInt(fields[at])), outcome(() -> row.parseInt(at)));
                case 2 -> Suite.equal(outcome(() -> Long.parseLong(fields[at])), outcome(() -> row.parseLong(at)));
                case 3 -> Suite.equal(outcome(() -> Double.parseDouble(fields[at])), outcome(() -> row.parseDouble(at)));
                case 4 -> Suite.equal(outcome(() -> fields[at].equals(other)), outcome(() -> row.partEquals(at, other)));
                case 5 -> Suite.equal(outcome(() -> fields[at].compareTo(other)), outcome(() -> row.compare(at, other)));
                case 6 -> Suite.equal(outcome(() -> fields[at].hashCode()),
                        outcome(() -> row.packed(at) == 0 ? row.hash(at) : Row.hashOfPacked(row.packed(at))));
                default -> Suite.equal(fields.length, row.length());
            }
        }
        Suite.equal(fields, row.toArray());
    }

    public static void ofStrings() {
        Random random = new Random(1);
        for (String pattern : PATTERNS) {
            for (int limit = -1; limit <= 0; limit++) {
                Row row = row(pattern, limit);
                for (int round = 0; round < 2000; round++) {
                    String text = text(random);
                    compare(text.split(pattern, limit), row.split(text), random);
                }
            }
        }
    }

    public static void ofAFilesLines() throws Throwable {
        Random random = new Random(2);
        Path file = Suite.FOLDER.resolve("rows.txt");
        for (int round = 0; round < 54; round++) {
            StringBuilder content = new StringBuilder(round % 5 == 0 ? "7,".repeat(70_000) : "");
            for (int line = 0; line < 1000; line++) {
                content.append(text(random)).append(random.nextInt(9) == 0 ? "\r\n" : "\n");
            }
            byte[] bytes = content.append("a,b").toString().getBytes(UTF_8);
            int style = round % 3;
            for (int broken = 0; style == 0 && broken < 50; broken++) {
                bytes[random.nextInt(bytes.length)] = (byte) 0xe2;
            }
            Files.write(file, bytes);
            Charset charset = random.nextInt(4) == 0 ? ISO_8859_1 : UTF_8;
            TextFile lines = style == 0 ? TextFile.lenient(file, charset)
                    : style == 1 ? TextFile.strict(file, charset) : TextFile.scanned(file, charset);
            String pattern = PATTERNS[round / 6];
            int limit = -(round % 2);
            Suite.run().over(lines, slice -> {
                Row row = row(pattern, limit);
                Random own = new Random(slice.from);
                while (slice.advance()) {
                    row.split(slice);
                    compare(slice.line().split(pattern, limit), row, own);
                }
                return new Suite.Holder(null);
            });
        }
    }

    public static void numbersAreRoundedAndBoundedAsTheJdksAre() {
        Random random = new Random(3);
        Row row = new Row(',', 0);
        for (int round = 0; round < 200_000; round++) {
            StringBuilder digits = new StringBuilder();
            random.ints(1 + random.nextInt(20), 0, 10).forEach(digits::append);
            String sign = random.nextBoolean() ? "-" : "";
            String decimal = sign + digits.insert(random.nextInt(digits.length() + 1), '.');
            Suite.equal(Double.parseDouble(decimal), row.split(decimal).parseDouble(0));
        }
        for (String text : ("2147483647 2147483648 -2147483648 -2147483649 9223372036854775807 9223372036854775808"
                + " -9223372036854775808 999999999999999999 -0 - . -. 1.2.3 NaN 1d 007").split(" ")) {
            row.split(text);
            Suite.equal(outcome(() -> Integer.parseInt(text)), outcome(() -> row.parseInt(0)));
            Suite.equal(outcome(() -> Long.parseLong(text)), outcome(() -> row.parseLong(0)));
            Suite.equal(outcome(() -> Double.parseDouble(text)), outcome(() -> row.parseDouble(0)));
        }
    }

    public static void aMissingFieldHasTheArraysMessage() {
        Suite.equal(Suite.thrown(() -> "a,b,,".split(",")[2].length()).toString(),
                Suite.thrown(() -> new Row(',', 0).split("a,b,,").get(2)).toString());
    }

    public static void aTableTellsFieldsApartAsStringsAre() {
        Random random = new Random(4);
        Table byField = new Table(1, false, 0, 0);
        Table byString = new Table(1, false, 0, 0);
        Row row = new Row(';', -1);
        for (int round = 0; round < 50_000; round++) {
            row.split(text(random));
            Suite.equal(byString.slot(row.get(0)), byField.slot(row, 0));
        }
    }

    public static void aFieldIsOneObjectAndOneKey() {
        Row row = new Row(',', 0).split("Aa,BB,Aa");
        Suite.same(row.get(0), row.get(0));
        Table table = new Table(1, false, 0, 0);
        Suite.equal(new int[] {0, 1, 0, 1}, new int[] {table.slot(row, 0), table.slot(row, 1), table.slot(row, 2), table.slot("BB")});
        Table byIdentity = new Table(1, true, 0, 0);
        Suite.equal(new int[] {0, 1, 0}, new int[] {byIdentity.slot(row, 0), byIdentity.slot(row, 2), byIdentity.slot(row, 0)});
    }
}
