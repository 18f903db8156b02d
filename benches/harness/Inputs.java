import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import workloads.LogisticRegression.Sample;
import workloads.PageRank.Link;

/** The workloads' arguments. The numbers here are the sizes at scale 1. */
public final class Inputs {
    private static final int TEXT_LINES = 4_000_000;
    private static final int LINE_WORDS = 10;
    private static final int VOCABULARY = 50_000;
    private static final int LOG_LINES = 5_000_000;
    private static final int LOG_PAGES = 10_000;
    private static final int PIXELS = 10_000_000;
    private static final int POINTS = 5_000_000;
    private static final int PAGES = 100_000;
    private static final int PAGE_LINKS = 10;
    private static final int SAMPLES = 500_000;
    private static final int FEATURES = 10;
    private static final int ITERATIONS = 10;
    private static final int PROBE_LINES = 4_000_000;
    private static final int FEW_KEYS = 1000;
    private static final int MANY_KEYS = 200_000;

    private Inputs() {}

    /** Writes the text, the log and the shuffle's probes into a folder, at a scale. */
    public static void main(String[] args) throws IOException {
        double scale = Double.parseDouble(args[1]);
        SplittableRandom random = new SplittableRandom(1);
        write(Path.of(args[0], "text"), TEXT_LINES * scale,
                () -> String.join(" ", list(LINE_WORDS, () -> word(zipf(random, VOCABULARY)))));
        write(Path.of(args[0], "log"), LOG_LINES * scale, () -> "192.0.2." + random.nextInt(256)
                + " - - [10/Oct/2020:13:55:36 +0000] \"GET /pages/" + word(zipf(random, LOG_PAGES)) + " HTTP/1.1\" "
                + (random.nextInt(10) == 0 ? 404 : 200) + " " + random.nextInt(50_000));
        for (String keys : new String[] {"few", "many"}) {
            int vocabulary = keys.equals("few") ? FEW_KEYS : MANY_KEYS;
            write(Files.createDirectories(Path.of(args[0], keys + "-keys")).resolve("text"), PROBE_LINES * scale,
                    () -> Integer.toString(MANY_KEYS * 10 + random.nextInt(vocabulary)));
        }
    }

    /** Data in memory differs for each seed, so that no contestant gains from an earlier call's cache. */
    static Object[] of(String workload, Path folder, double scale, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return switch (workload) {
            case "WordCount" -> new Object[] {folder.resolve("text")};
            case "StringMatch" -> new Object[] {folder.resolve("text"), word(1000), "absent"};
            case "LogAnalysis" -> new Object[] {folder.resolve("log")};
            case "Histogram3D" -> new Object[] {random.ints((long) (PIXELS * scale)).toArray()};
            case "ImageTransform" -> new Object[] {random.ints((long) (PIXELS * scale)).toArray(), 2.2};
            case "LinearRegression" -> {
                double[] xs = random.doubles((long) (POINTS * scale)).toArray();
                yield new Object[] {xs, Arrays.stream(xs).map(x -> 3 * x + random.nextDouble()).toArray()};
            }
            case "PageRank" -> {
                int pages = (int) Math.ceil(PAGES * scale);
                List<Link> links = list(PAGE_LINKS * pages, () -> new Link(random.nextInt(pages), random.nextInt(pages)));
                yield new Object[] {links, pages, ITERATIONS};
            }
            case "LogisticRegression" -> new Object[] {list(SAMPLES * scale, () -> {
                double[] features = random.doubles(FEATURES, -1, 1).toArray();
                return new Sample(features, features[0] - features[1] > random.nextGaussian() ? 1 : 0);
            }), FEATURES, ITERATIONS};
            default -> new Object[] {folder};
        };
    }

    private static int zipf(SplittableRandom random, int ranks) {
        return (int) Math.pow(ranks, random.nextDouble());
    }

    private static String word(int rank) {
        return Integer.toString(rank * 7919, Character.MAX_RADIX);
    }

    private static <T> List<T> list(double length, Supplier<T> element) {
        List<T> list = new ArrayList<>();
        while (list.size() < length) {
            list.add(element.get());
        }
        return list;
    }

    private static void write(Path file, double lines, Supplier<String> line) throws IOException {
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            for (long i = 0; i < lines; i++) {
                out.append(line.get()).append('\n');
            }
        }
    }
}
