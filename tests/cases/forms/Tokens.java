import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;

// Inner loops that only their condition ends, and other ways to take text apart and to join it.
public class Tokens {
    private static final Pattern WORD = Pattern.compile("[a-z]+");

    static Map<String, Integer> found(List<String> lines) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (String line : lines) { // @lift
            Matcher words = WORD.matcher(line);
            while (words.find()) {
                counts.merge(words.group(), 1, Integer::sum);
            }
        }
        return counts;
    }

    static String tokenised(Path file) throws IOException {
        StringJoiner all = new StringJoiner("|", "<", ">");
        for (String line : Files.readAllLines(file)) { // @lift
            StringTokenizer tokens = new StringTokenizer(line);
            while (tokens.hasMoreTokens()) {
                String token = tokens.nextToken();
                if (token.startsWith("#")) {
                    break;
                }
                all.add(token);
            }
        }
        return all.toString();
    }

    static String digits(int[] numbers) {
        int[] counts = new int[10];
        for (int number : numbers) { // @lift
            for (int rest = number; rest != 0; rest /= 10) {
                counts[rest % 10]++;
            }
        }
        return Arrays.toString(counts);
    }

    static int larger(int a, int b) {
        return a > b ? a : b;
    }

    static int longest(List<String> lines) {
        int longest = -1;
        for (String line : lines) { // @lift
            longest = larger(longest, line.length());
        }
        return longest;
    }

    public static void main(String[] args) throws IOException {
        Path file = Files.createTempFile("tokens", ".txt");
        for (List<String> lines : List.of(List.<String>of(), List.of("to be, or", "", "not # to be", "be quick"))) {
            System.out.println(found(lines) + tokenised(Files.write(file, lines)) + longest(lines));
        }
        Files.write(file, new byte[] {'a', '\n', 'b', '\n', -1});
        try {
            System.out.println(tokenised(file));
        } catch (IOException e) {
            System.out.println(e);
        }
        Files.delete(file);
        System.out.println(digits(new int[] {0, 1234, 99, 1000000007}));
    }
}
