package casper.runtime.spark;

import org.apache.spark.SparkConf;

/** The first job is cut for the executors that the cluster is going to give. */
public final class Allocations {
    private static void expect(int cores, String... settings) {
        SparkConf conf = new SparkConf(false);
        for (String setting : settings) {
            conf.set("spark." + setting.split("=")[0], setting.split("=")[1]);
        }
        if (Cores.expected(conf) != cores) {
            throw new AssertionError(Cores.expected(conf) + " cores for " + String.join(" ", settings));
        }
    }

    public static void theSettingsSayHowManyCoresWillCome() {
        String dynamic = "dynamicAllocation.enabled=true";
        expect(40, dynamic, "dynamicAllocation.maxExecutors=10", "executor.cores=4");
        expect(12, dynamic, "dynamicAllocation.maxExecutors=10", "executor.cores=4", "cores.max=12");
        expect(1024, dynamic, "dynamicAllocation.maxExecutors=2147483647", "executor.cores=4");
        expect(4 * Runtime.getRuntime().availableProcessors(), dynamic);
        expect(6, "executor.instances=3", "executor.cores=2");
        expect(0);
    }
}
