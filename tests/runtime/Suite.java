import casper.runtime.GuardFailed;
import casper.runtime.Part;
import casper.runtime.Run;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Runs every public method of the named classes, each in engine mode with five slices, and returns from main. */
public final class Suite {
    /** A part that holds anything. */
    static final class Holder extends Part {
        Object value;

        Holder(Object value) {
            this.value = value;
        }

        static Holder exit(Object value) {
            Holder part = new Holder(value);
            part.exit = 1;
            return part;
        }
    }

    interface Action {
        void run() throws Throwable;
    }

    /** The working folder, which is the tests' own. */
    static final Path FOLDER = Path.of("").toAbsolutePath();

    private static final Path TRACE = FOLDER.resolve("trace.jsonl");

    public static void main(String... suites) throws Exception {
        System.setProperty("casper.trace", TRACE.toString());
        boolean failed = false;
        for (String suite : suites) {
            Method[] tests = Class.forName(suite).getMethods();
            Arrays.sort(tests, Comparator.comparing(Method::getName));
            for (Method test : tests) {
                failed |= test.getDeclaringClass() != Object.class && !passes(test);
            }
        }
        if (failed) {
            throw new AssertionError("some tests failed");
        }
        System.out.println("passed");
    }

    private static boolean passes(Method test) throws IllegalAccessException {
        System.setProperty("casper.mode", "engine");
        System.setProperty("casper.partitions", "5");
        try {
            test.invoke(null);
            return true;
        } catch (InvocationTargetException e) {
            System.err.println("FAILED " + test);
            e.getCause().printStackTrace();
            return false;
        }
    }

    static Run run() {
        return new Run("test", 1, 1);
    }

    static List<Object> values(List<Holder> parts) {
        return parts.stream().map(part -> part.value).toList();
    }

    static String lastTrace() throws Exception {
        List<String> lines = Files.readAllLines(TRACE);
        return lines.get(lines.size() - 1);
    }

    static void equal(Object expected, Object actual) {
        if (!Objects.deepEquals(expected, actual)) {
            throw new AssertionError("expected " + Arrays.deepToString(new Object[] {expected}) + ", got "
                    + Arrays.deepToString(new Object[] {actual}));
        }
    }

    static void same(Object expected, Object actual) {
        if (expected != actual) {
            throw new AssertionError(actual + " is not the same object as " + expected);
        }
    }

    static void contains(String text, String part) {
        if (!text.contains(part)) {
            throw new AssertionError("\"" + part + "\" is not in: " + text);
        }
    }

    static Throwable thrown(Action action) {
        try {
            action.run();
        } catch (Throwable e) {
            return e;
        }
        throw new AssertionError("nothing was thrown");
    }

    static void guardFails(String why, Action action) {
        Throwable failure = thrown(action);
        if (!(failure instanceof GuardFailed)) {
            throw new AssertionError("not a guard", failure);
        }
        contains(failure.getMessage(), why);
    }

    /** Never returns, and ignores interrupts, as the user's code past an exit may. */
    static Holder hang() {
        while (true) {
            try {
                Thread.sleep(Long.MAX_VALUE);
            } catch (InterruptedException e) {
                continue;
            }
        }
    }
}
