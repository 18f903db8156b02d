import casper.runtime.Run;
import casper.runtime.spark.RddList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskStart;

/** A program with a context of its own. */
public final class SparkJobs {
    private static final class Slots {
        static final CyclicBarrier BOTH = new CyclicBarrier(2);
    }

    private static JavaSparkContext programsContext() {
        Configurator.setRootLevel(Level.OFF);
        return new JavaSparkContext(new SparkConf().setMaster("local[2]").setAppName("own").set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1"));
    }

    private static String failure() {
        return Suite.thrown(() -> Suite.run().over(5, slice -> new Suite.Holder(null))).getMessage();
    }

    static String failureOnAnotherThread() throws Exception {
        FutureTask<String> failure = new FutureTask<>(SparkJobs::failure);
        new Thread(failure).start();
        return failure.get();
    }

    /** It comes first by its name, before any context of the program's. */
    public static void aDefaultLogIsLeftAsItIs() throws Throwable {
        Suite.run().over(5, slice -> new Suite.Holder(null));
        Suite.equal(Level.ERROR, LogManager.getLogger("app").getLevel());
        Suite.equal(1, LoggerContext.getContext(false).getRootLogger().getAppenders().size());
    }

    public static void aLoopInsideTheProgramsJobStartsNoOther() {
        String inside = "inside one of the program's own tasks";
        try (JavaSparkContext own = programsContext()) {
            JavaRDD<String> two = own.parallelize(List.of("a", "b"), 2);
            Suite.equal(List.of(inside, inside), two.map(text -> failure()).collect());
            // The scheduler's own thread combines the tasks' results.
            Suite.equal(inside, two.reduce((a, b) -> failure()));
            Suite.equal(List.of("Spark's job was cancelled"), own.parallelize(List.of(1, 2), 2).map(number -> {
                Slots.BOTH.await();
                String failure = failureOnAnotherThread();
                Slots.BOTH.await();
                return failure;
            }).collect().stream().distinct().toList());
        }
    }

    public static void aJobStaysInTheProgramsGroupAndIsCancelledWithIt() {
        try (JavaSparkContext own = programsContext()) {
            own.setJobGroup("report", "the program's group");
            own.sc().addSparkListener(new SparkListener() {
                @Override
                public void onTaskStart(SparkListenerTaskStart task) {
                    own.cancelJobGroup("report");
                }
            });
            Suite.guardFails("cancelled", () -> Suite.run().over(5, slice -> {
                while (!slice.cancelled()) {
                    Thread.sleep(10);
                }
                return null;
            }));
            Suite.equal("report", own.getLocalProperty("spark.jobGroup.id"));
        }
    }

    public static void theProgramsContextIsUsedAndMayComeAndGo() throws Throwable {
        Suite.run().over(5, slice -> new Suite.Holder(null));
        try (JavaSparkContext own = programsContext()) {
            BlockingQueue<Integer> tasks = new LinkedBlockingQueue<>();
            own.sc().addSparkListener(new SparkListener() {
                @Override
                public void onJobStart(SparkListenerJobStart job) {
                    tasks.add(job.stageInfos().head().numTasks());
                }
            });
            Suite.run().over(5, slice -> new Suite.Holder(null));
            Suite.equal(5, tasks.poll(2, TimeUnit.MINUTES));
            anRddIsASource(own);
        }
        Suite.equal(5, Suite.run().over(5, slice -> new Suite.Holder(null)).size());
    }

    static void anRddIsASource(JavaSparkContext spark) throws Throwable {
        JavaRDD<Integer> rdd = spark.parallelize(new ArrayList<>(IntStream.range(0, 12).boxed().toList()), 4)
                .filter(x -> x < 3 || x > 6);
        Run run = Suite.run();
        List<Integer> list = run.elements(RddList.of(rdd));
        Suite.equal(List.of(List.of(0, 1, 2), List.of(), List.of(7, 8), List.of(9, 10, 11)),
                Suite.values(run.over(list.size(), slice -> {
                    List<Integer> seen = new ArrayList<>();
                    for (long k = slice.from; k < slice.to; k++) {
                        seen.add(list.get((int) k));
                    }
                    return new Suite.Holder(seen);
                })));
        Suite.guardFails("out of order", () -> run.over(list.size(), slice -> new Suite.Holder(list.get(0))));
        Suite.equal(rdd.collect(), new ArrayList<>(list));
    }
}
