package casper.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** The JVM's part of {@code casper check}. */
public final class Harness {
    private Harness() {}

    /**
     * Reads {@code request} in the folder that is the only argument, and writes {@code answers} there: whether methods
     * are confined, then one line for each. It may end early; Casper then starts it again for the remaining methods.
     */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]).toRealPath();
        if (!Path.of("").toRealPath().equals(folder.resolve("work"))) {
            throw new IOException("the harness empties its working folder, so that must be " + folder.resolve("work"));
        }
        Request request = new Request(folder.resolve("request"));
        System.setProperty("casper.mode", "engine");
        System.setProperty("casper.trace", folder.resolve("trace").toString());
        System.setIn(InputStream.nullInputStream());
        PrintStream errors = System.err;
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        try (Writer answers = Files.newBufferedWriter(folder.resolve("answers"))) {
            answers.append(Confinement.install(folder) + "\n").flush();
            Watchdog watchdog = new Watchdog();
            for (int n = 0; n < request.subjects.size() && !watchdog.leaked; n++) {
                answers.append(new Campaign(request, request.subjects.get(n), watchdog).run()).append('\n').flush();
            }
        } catch (IOException | RuntimeException | Error e) {
            errors.println(e);
        }
        // The program's threads and shutdown hooks must not keep the JVM alive.
        Runtime.getRuntime().halt(0);
    }
}
