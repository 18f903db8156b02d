import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;

/** Runs the main method of each named class, with its output in NAME.out. In one JVM, an engine starts only once. */
public final class Mains {
    private Mains() {}

    public static void main(String[] names) throws Exception {
        for (String name : names) {
            try (PrintStream out = new PrintStream(name + ".out", StandardCharsets.UTF_8)) {
                System.setOut(out);
                try {
                    Class.forName(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
                } catch (InvocationTargetException e) {
                    out.println("uncaught " + e.getCause());
                }
            }
        }
    }
}
