import casper.runtime.Casper;
import casper.runtime.Rounds;
import casper.runtime.Run;
import casper.runtime.ship.Jars;
import casper.runtime.spark.RddList;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** What needs Spark's separate workers. */
public final class ClusterJobs {
    private static int rate;

    record Announced(int number) {
        Announced {
            System.setProperty("announced", "yes");
        }
    }

    private static long broadcast() throws Exception {
        return Long.parseLong(Suite.lastTrace().replaceAll(".*\"bytes broadcast\": (\\d+).*", "$1"));
    }

    public static void anUnchangedInputIsSentOnce() throws Throwable {
        int[] data = new Random(2).ints(250_000).toArray();
        double[] weights = new double[100];
        for (int round = 0; round < 3; round++) {
            weights[0] = round;
            Run run = Suite.run();
            Suite.equal((double) data[0] * round, run.over(5, slice -> new Suite.Holder(data[0] * weights[0])).get(4).value);
            run.committed();
            Suite.equal(round == 0, broadcast() > 1_000_000);
        }
    }

    public static void aWorkerGetsOnlyItsSlicesOfAColumnAndOnlyWhenTheyChange() throws Throwable {
        int[] data = new Random(2).ints(250_010).toArray();
        // A column that changed for two jobs in a row is kept only when it comes again.
        boolean[] changes = {false, false, true, false, true, true, false, false};
        boolean[] sent = {true, false, true, false, true, true, true, false};
        for (int round = 0; round < sent.length; round++) {
            data[200_010] += changes[round] ? 1 : 0;
            Run run = new Run("pieces", 1, 1);
            run.columns(10, data, null);
            Object last = run.over(250_000, slice -> {
                int[] piece = slice.column(0);
                return new Suite.Holder(piece.length + " " + piece[10 + (int) slice.from - slice.columnStart()] + " " + slice.column(1));
            }).get(4).value;
            Suite.equal("50000 " + data[200_010] + " null", last);
            run.committed();
            Suite.equal(sent[round] ? 5L : 0L, broadcast() / 200_000);
        }
    }

    public static void aColumnThatTheExecutorsHaveLostIsSentAgain() throws Throwable {
        JavaSparkContext spark = programsContext();
        long[] data = new Random(3).longs(100_000).toArray();
        for (int round = 0; round < 2; round++) {
            Run run = new Run("lost", 1, 1);
            run.columns(0, data);
            Suite.equal(data[80_000], run.over(100_000, slice -> new Suite.Holder(slice.<long[]>column(0)[0])).get(4).value);
            run.committed();
            Suite.equal(true, broadcast() > 800_000);
            spark.getPersistentRDDs().keySet().forEach(id -> spark.env().blockManager().master().removeRdd(id, true));
        }
    }

    public static void aColumnThatIsReadInRoundsStaysOnTheExecutorsToo() throws Throwable {
        long[] data = new Random(4).longs(100_000).toArray();
        for (int iteration = 0; iteration < 3; iteration++) {
            Run run = new Run("rounds", 1, 25_000);
            List<Object> firsts = new ArrayList<>();
            for (Rounds rounds = run.rounds(data.length); rounds.next(); ) {
                run.columns(0, data);
                firsts.addAll(Suite.values(rounds.over(slice -> new Suite.Holder(slice.<long[]>column(0)[0]))));
            }
            run.committed();
            Suite.equal(IntStream.range(0, 10).mapToObj(i -> data[10_000 * i]).toList(), firsts);
        }
        Suite.equal(true, broadcast() < 100_000);
    }

    public static void aLoopOverAnRddSetsAndRepeatsNothingOnTheExecutors() throws Throwable {
        Run run = Suite.run();
        List<Integer> list = run.elements(RddList.of(programsContext().parallelize(List.of(1, 2), 2)));
        Announced one = new Announced(1);
        Suite.guardFails("would run again", () -> run.over(list.size(), slice -> new Suite.Holder(one.number())));
        rate = 2;
        run.statics(ClusterJobs.class, "ClusterJobs#rate");
        Suite.guardFails("rate differs on a worker", () -> run.over(list.size(), slice -> new Suite.Holder(rate)));
    }

    public static void anRddIsReadWhereItIs() throws Throwable {
        SparkJobs.anRddIsASource(programsContext());
    }

    /** The first time, Casper's own context holds all the cluster's cores, and must give them up. */
    private static JavaSparkContext programsContext() throws Throwable {
        Suite.run().over(1, slice -> new Suite.Holder(null));
        Configurator.setRootLevel(Level.OFF);
        JavaSparkContext own = new JavaSparkContext(
                SparkContext.getOrCreate(new SparkConf().setAppName("own").set("spark.ui.enabled", "false")));
        Suite.equal("own", own.appName());
        own.addJar(Jars.holding(ClusterJobs.class).toURI().toString());
        // Collecting the garbage of Casper's context must not remove this one's broadcasts.
        Broadcast<Integer> seven = own.broadcast(7);
        System.gc();
        Suite.equal(List.of(7), own.parallelize(List.of(1), 1).map(one -> seven.value()).collect());
        return own;
    }

    public static void anExecutorsDefaultsAreComparedAndNeverSet() throws Throwable {
        Locale locale = Locale.getDefault();
        TimeZone zone = TimeZone.getDefault();
        try {
            TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Chatham"));
            Suite.guardFails("time zone", () -> Suite.run().over(1, slice -> new Suite.Holder(ZoneId.systemDefault())));
            Locale.setDefault(Locale.forLanguageTag("tr"));
            Suite.guardFails("default locale", () -> Suite.run().over(1, slice -> new Suite.Holder("I".toLowerCase())));
            Suite.equal("i", Suite.run().over(1, slice -> new Suite.Holder("I".toLowerCase(Locale.ROOT))).get(0).value);
        } finally {
            Locale.setDefault(locale);
            TimeZone.setDefault(zone);
        }
    }

    public static void anExecutorOnAnotherJdkFailsAGuard() {
        String version = System.setProperty("java.version", "another");
        try {
            Suite.guardFails("Java version", () -> Suite.run().over(1, slice -> new Suite.Holder(String.valueOf(2e23))));
        } finally {
            System.setProperty("java.version", version);
        }
    }

    public static void anExecutorStartsNoJob() throws Throwable {
        Suite.equal(List.of("inside one of the program's own tasks"), programsContext().parallelize(List.of(1), 1)
                .map(one -> {
                    System.setProperty("casper.mode", "engine");
                    return SparkJobs.failureOnAnotherThread();
                }).collect());
    }

    public static void autoModeSendsOnlyHeavyWork() throws Throwable {
        System.setProperty("casper.mode", "auto");
        for (int workNs : new int[] {1, 100_000}) {
            Suite.equal(true, Casper.wanted("work " + workNs, 1 << 30, workNs));
            Run run = new Run("work " + workNs, 1, workNs);
            run.over(1 << 30, slice -> new Suite.Holder(null));
            run.committed();
            Suite.contains(Suite.lastTrace(), workNs == 1 ? "\"threads\"" : "\"engine\"");
        }
    }

    public static void bothWorkersRunSlices() throws Throwable {
        Set<Object> processes = new HashSet<>();
        for (int round = 0; round < 100 && processes.size() < 2; round++) {
            processes.addAll(Suite.values(Suite.run().over(5, slice -> {
                Thread.sleep(100);
                return new Suite.Holder(ProcessHandle.current().pid());
            })));
        }
        Suite.equal(2, processes.size());
        Suite.equal(false, processes.contains(ProcessHandle.current().pid()));
    }
}
