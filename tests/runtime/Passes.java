import casper.runtime.Casper;
import casper.runtime.Rounds;
import casper.runtime.Run;
import casper.runtime.Task;
import casper.runtime.TextFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** What holds on every target, embedded or not. */
public final class Passes {
    public static void partsComeInSliceOrder() throws Throwable {
        Run run = Suite.run();
        List<Suite.Holder> parts = run.over(12, slice -> {
            Thread.sleep(slice.index == 0 ? 100 : 0);
            return new Suite.Holder(slice.from + ".." + slice.to + (Casper.wanted("inner", 1 << 30, 1) ? "!" : ""));
        });
        Suite.equal(List.of("0..2", "2..4", "4..7", "7..9", "9..12"), Suite.values(parts));
        run.committed();
        Suite.contains(Suite.lastTrace(), "\"test\", \"ran\": \"engine\", \"plan\": 1, \"elements\": 12");
    }

    /** More often than there are cores, so that slices that held on to an engine's slots would stop it. */
    public static void slicesThatHangPastAnExitDoNotStopTheRun() throws Throwable {
        for (int round = 0; round < 3; round++) {
            List<Suite.Holder> parts = new Run("hanging", 1, 1).over(5, slice -> {
                if (slice.index == 2) {
                    throw new ArithmeticException();
                }
                Thread.sleep(slice.index == 1 ? 200 : 0);
                return slice.index == 0 ? new Suite.Holder("a") : slice.index == 1 ? Suite.Holder.exit("b") : Suite.hang();
            });
            Suite.equal(List.of("a", "b"), Suite.values(parts));
        }
        Suite.equal(List.of(0), Suite.values(new Run("hanging", 1, 1).over(5, slice -> {
            Thread.sleep(200);
            return slice.index == 0 ? Suite.Holder.exit(0) : Suite.hang();
        })));
    }

    public static void roundsGrowAndEndAtAnExit() throws Throwable {
        Rounds rounds = Suite.run().rounds(Long.MAX_VALUE / 2).expectingExit();
        long next = 0;
        int number = 0;
        while (rounds.next()) {
            Task<Suite.Holder> task = slice -> {
                long[] place = {slice.number, slice.from, slice.to};
                return slice.to > 100 ? Suite.Holder.exit(place) : new Suite.Holder(place);
            };
            List<Suite.Holder> first = rounds.over(task);
            // A second pass that would not leave by itself gets no slice behind the first one's exit.
            Suite.equal(first.size(), rounds.over(slice -> new Suite.Holder(null)).size());
            for (Suite.Holder part : first) {
                long[] place = (long[]) part.value;
                Suite.equal(List.of((long) number++, next), List.of(place[0], place[1]));
                next = place[2];
            }
        }
        Suite.equal(true, next > 100 && next <= 400 && number > 5);
    }

    public static void theFirstFailureBeforeAnExitIsTheUsers() throws Exception {
        Throwable failure = Suite.thrown(() -> Suite.run().over(5, slice -> {
            if (slice.index == 0) {
                Thread.sleep(100);
                throw new ArithmeticException();
            }
            if (slice.index == 1) {
                throw new IllegalStateException();
            }
            return Suite.Holder.exit(null);
        }));
        Casper.abandon("test", failure);
        Suite.contains(Suite.lastTrace(), "\"loop\", \"why\": \"the loop's code threw java.lang.ArithmeticException\"");
    }

    public static void anEmptySourceAndAnInterruptedCaller() throws Throwable {
        Thread.currentThread().interrupt();
        List<Suite.Holder> parts = Suite.run().over(-3, slice -> new Suite.Holder(slice.to - slice.from));
        Suite.equal(true, Thread.interrupted());
        Suite.equal(List.of(0L, 0L, 0L, 0L, 0L), Suite.values(parts));
    }

    public static void aPartMayBeLarge() throws Throwable {
        System.setProperty("casper.partitions", "2");
        int[] data = new Random(1).ints(1_500_000).toArray();
        for (Suite.Holder part : Suite.run().over(2, slice -> new Suite.Holder(data.clone()))) {
            Suite.equal(true, Arrays.equals(data, (int[]) part.value));
        }
    }

    public static void workersReadAFile() throws Throwable {
        Path file = Files.writeString(Suite.FOLDER.resolve("_a,[b]*.bz2"), "head\r\none\ntwo\rthree\n\nfour");
        List<Suite.Holder> parts = Suite.run().over(TextFile.strict(file, StandardCharsets.UTF_8).skip(1), slice -> {
            StringBuilder text = new StringBuilder();
            for (String line; (line = slice.nextLine()) != null; ) {
                text.append('<').append(line).append('>');
            }
            return new Suite.Holder(text);
        });
        Suite.equal("<one><two><three><><four>", String.join("", parts.stream().map(p -> p.value.toString()).toList()));
    }
}
