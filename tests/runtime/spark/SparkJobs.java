import casper.runtime.Run;
import casper.runtime.spark.RddList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** A program with a context of its own. */
public final class SparkJobs {
    public static void theProgramsContextIsUsedAndMayComeAndGo() throws Throwable {
        Suite.run().over(5, slice -> new Suite.Holder(null));
        SparkConf conf = new SparkConf().setMaster("local[2]").setAppName("own").set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1");
        try (JavaSparkContext own = new JavaSparkContext(conf)) {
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
