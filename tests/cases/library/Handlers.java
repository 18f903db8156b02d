// Handlers may use an exception's message, but may neither keep the exception nor recover from an error.
import java.util.*;

public class Handlers {
    record Failure(String text, Exception cause) {}

    static List<String> messages(List<String> texts, List<Integer> numbers) {
        List<String> messages = new ArrayList<>();
        for (String text : texts) { // @lift
            try {
                int number = Integer.parseInt(text);
                if (number < 0) throw new IllegalArgumentException("negative");
                numbers.add(number);
            } catch (IllegalArgumentException e) {
                messages.add(text + ": " + e.getMessage());
            }
        }
        return messages;
    }

    static List<Failure> wrapped(List<String> texts, List<Integer> numbers) {
        List<Failure> failures = new ArrayList<>();
        for (String text : texts) { // @keep
            try {
                numbers.add(Integer.parseInt(text));
            } catch (NumberFormatException e) {
                failures.add(new Failure(text, e));
            }
        }
        return failures;
    }

    static List<Object> made(List<String> texts) {
        List<Object> problems = new ArrayList<>();
        for (String text : texts) if (text.length() > 1) problems.add(new IllegalStateException(text)); // @keep
        return problems;
    }

    static int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }

    static int overflows(int[] depths) {
        int sum = 0;
        for (int n : depths) { // @keep
            try {
                sum += depth(n);
            } catch (StackOverflowError e) {
                sum--;
            }
        }
        return sum;
    }

    static boolean isFromMain(Object e) {
        return Arrays.stream(((Throwable) e).getStackTrace()).anyMatch(frame -> frame.getMethodName().equals("main"));
    }

    public static void main(String[] args) {
        List<String> texts = List.of("1", "x", "-3");
        System.out.println(messages(texts, new ArrayList<>()));
        System.out.println(isFromMain(wrapped(texts, new ArrayList<>()).get(0).cause()) + " " + isFromMain(made(texts).get(0)));
        System.out.println(overflows(new int[] {1, 2, 3}));
    }
}
