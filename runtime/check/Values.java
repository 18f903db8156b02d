package casper.check;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Scanner;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

/** Builds primitives, and the JDK's classes that have no type arguments. */
final class Values {
    private final Tape tape;
    private final boolean opensFiles;
    private int files;

    Values(Tape tape, boolean opensFiles) {
        this.tape = tape;
        this.opensFiles = opensFiles;
    }

    /** Gives null for a class that it cannot build. */
    Object make(Class<?> type, int depth) {
        return switch (type.getPackageName().startsWith("java.") ? type.getSimpleName() : "") {
            case "boolean", "Boolean" -> tape.flag(s -> s.chance(0.5));
            case "byte", "Byte" -> (byte) number(depth, false);
            case "short", "Short" -> (short) number(depth, false);
            case "char", "Character" -> (char) tape.number(Style::character);
            case "int", "Integer", "Number", "Comparable" -> (int) number(depth, false);
            case "long", "Long" -> number(depth, true);
            case "float", "Float" -> (float) tape.real(Style::real);
            case "double", "Double" -> tape.real(Style::real);
            case "String" -> depth == 0 && opensFiles && tape.flag(s -> s.chance(0.6)) ? file().toString() : text();
            case "CharSequence", "Object" -> text();
            case "StringBuilder", "Appendable" -> new StringBuilder(text());
            case "StringBuffer" -> new StringBuffer(text());
            case "BigInteger" -> BigInteger.valueOf(number(1, true));
            case "BigDecimal" -> BigDecimal.valueOf(number(1, true), tape.among(List.of(0, 1, 2)));
            case "AtomicInteger" -> new AtomicInteger((int) number(1, false));
            case "AtomicLong" -> new AtomicLong(number(1, true));
            case "BitSet" -> BitSet.valueOf(new long[] {number(1, true)});
            case "UUID" -> new UUID(0, number(1, true));
            case "Random" -> new Random(number(1, true));
            case "LocalDate" -> date();
            case "YearMonth" -> YearMonth.from(date());
            case "LocalTime" -> time();
            case "LocalDateTime" -> date().atTime(time());
            case "ZonedDateTime" -> instant().atZone(ZoneOffset.UTC);
            case "Instant" -> instant();
            case "Date" -> type == Date.class ? Date.from(instant()) : null;
            case "Duration" -> Duration.ofSeconds((int) number(1, false));
            case "Locale" -> tape.among(List.of(Locale.ROOT, Locale.GERMANY, Locale.forLanguageTag("tr")));
            case "Charset" -> tape.among(List.of(StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1));
            case "Pattern" -> Pattern.compile(tape.among(List.of("\\w+", "[ ,]", "(a)(.*)")));
            case "Comparator" -> tape.among(List.of(Comparator.<String>naturalOrder(), Comparator.<String>reverseOrder()));
            case "Path" -> file();
            case "File" -> file().toFile();
            case "Reader", "BufferedReader" -> new BufferedReader(new StringReader(lines()));
            case "Scanner" -> new Scanner(lines());
            case "InputStream" -> new ByteArrayInputStream(lines().getBytes(StandardCharsets.UTF_8));
            case "OutputStream" -> new ByteArrayOutputStream();
            case "Writer", "StringWriter" -> new StringWriter();
            case "PrintStream" -> System.out;
            case "PrintWriter" -> new PrintWriter(System.out, true);
            default -> null;
        };
    }

    private long number(int depth, boolean wide) {
        return tape.number(s -> depth == 0 ? s.argument(wide) : s.number(wide));
    }

    /** Equal strings are sometimes one object, and sometimes not. */
    private String text() {
        String text = tape.text(Style::text);
        return tape.flag(s -> s.chance(0.5)) ? new String(text) : text.intern();
    }

    private LocalDate date() {
        return LocalDate.ofEpochDay(tape.number(Style::epochDay) % 1_000_000);
    }

    private LocalTime time() {
        return LocalTime.MIDNIGHT.plusMinutes(number(1, false));
    }

    private Instant instant() {
        return date().atTime(time()).toInstant(ZoneOffset.UTC);
    }

    private String lines() {
        StringBuilder text = new StringBuilder();
        tape.repeat("line", 0, () -> {
            text.append(tape.text(Style::text));
            text.append(tape.flag(Style::isUnusual) ? tape.among(List.of("\r\n", "\r", "\n\n")) : "\n");
        });
        return tape.flag(s -> s.chance(0.3)) ? text.toString().replaceFirst("\\R\\z", "") : text.toString();
    }

    /**
     * Makes a file in the working folder, which is emptied before each call. Latin-1 makes some bytes malformed as
     * UTF-8.
     */
    private Path file() {
        byte[] bytes = lines().getBytes(tape.flag(s -> s.chance(0.2)) ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
        try {
            return Files.write(Path.of("input" + ++files + ".txt"), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
