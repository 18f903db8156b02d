package casper.check;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/** What Casper asks for, as the properties file that {@code src/check/harness.rs} writes. */
final class Request {
    /** A method with translated loops; its overloads too. */
    record Subject(String owner, String method, List<String> fragments, Literals literals, boolean regroups) {}

    final long seed;
    final int inputs;

    /** Call only the original, on plain inputs, and answer with each input and what came of it. */
    final boolean records;

    /** Compare the work as well, as {@link Workload} describes. */
    final boolean countsWork;

    final Path original;
    final Path translated;
    final Set<String> regrouping;
    final List<String> classes;
    final List<Subject> subjects = new ArrayList<>();

    Request(Path file) throws IOException {
        Properties given = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            given.load(in);
        }
        seed = Long.parseUnsignedLong(given.getProperty("seed"));
        inputs = Integer.parseInt(given.getProperty("inputs"));
        records = given.getProperty("task").equals("Record");
        countsWork = given.getProperty("task").equals("CountWork");
        original = Path.of(given.getProperty("original"));
        translated = Path.of(given.getProperty("translated"));
        regrouping = Set.copyOf(List.of(given.getProperty("regrouping").split(" ")));
        try (Stream<Path> files = Files.walk(original)) {
            classes = files.map(it -> original.relativize(it).toString()).filter(it -> it.endsWith(".class"))
                    .map(it -> it.replaceFirst("\\.class$", "").replace('/', '.')).sorted().toList();
        }
        Map<String, Literals> literals = new HashMap<>();
        for (int n = 0; given.containsKey(n + ".owner"); n++) {
            String source = given.getProperty(n + ".source");
            if (!literals.containsKey(source)) {
                literals.put(source, new Literals(Files.readString(Path.of(source))));
            }
            subjects.add(new Subject(given.getProperty(n + ".owner"), given.getProperty(n + ".method"),
                    List.of(given.getProperty(n + ".fragments").split(" ")), literals.get(source),
                    Boolean.parseBoolean(given.getProperty(n + ".regroups"))));
        }
    }
}
