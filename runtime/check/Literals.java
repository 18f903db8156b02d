package casper.check;

import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a source file suggests about its inputs: the values that it compares with, and samples of its data. */
final class Literals {
    private static final Pattern TOKEN = Pattern.compile(
            "//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]|\\\\.)*+\"|'(?:[^'\\\\\\n]|\\\\.)++'|[0-9][\\w.]*|[\\p{L}_$][\\p{L}\\w$]*");
    private static final Set<String> FILE_CLASSES = Set.of("File", "Files", "FileReader", "FileInputStream", "Paths");

    final List<String> texts;
    final List<String> separators;
    final List<Double> reals;
    final List<Long> numbers;
    final Set<String> words;

    Literals(String source) {
        List<String> tokens = TOKEN.matcher(source).results().map(MatchResult::group).distinct().toList();
        texts = tokens.stream().filter(t -> t.startsWith("\"") || t.startsWith("'")).flatMap(Literals::unquote).toList();
        separators = Stream.concat(texts.stream().filter(t -> t.matches("[\\s,;:|=]")), Stream.of(" ", ",")).toList();
        List<String> digits = tokens.stream().map(t -> t.replace("_", "").replaceAll("[lL]$", "")).toList();
        numbers = digits.stream().filter(t -> t.matches("[1-9]\\d{0,17}|0[xX]\\p{XDigit}{1,15}")).map(Long::decode).toList();
        reals = digits.stream().filter(t -> t.matches("\\d+\\.\\d+[fFdD]?")).map(Double::valueOf).toList();
        words = tokens.stream().filter(t -> Character.isJavaIdentifierStart(t.charAt(0))).collect(Collectors.toSet());
    }

    /** Whether a string may well be the name of a file. */
    boolean opensFiles() {
        return FILE_CLASSES.stream().anyMatch(words::contains);
    }

    private static Stream<String> unquote(String token) {
        try {
            return Stream.of(token.substring(1, token.length() - 1).translateEscapes());
        } catch (IllegalArgumentException unicodeEscape) {
            return Stream.empty();
        }
    }
}
