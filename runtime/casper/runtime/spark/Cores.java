package casper.runtime.spark;

import casper.runtime.settings.CostModel;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** How many tasks a cluster will run at once. Spark itself counts only the executors that have already started. */
final class Cores {
    /** A limit that is set very high says little about what the cluster has. */
    private static final int MOST = 1024;

    private Cores() {}

    static boolean areDynamic(SparkConf conf) {
        return conf.getBoolean("spark.dynamicAllocation.enabled", false);
    }

    static int of(SparkContext spark) {
        boolean isKnown = spark.isLocal() || spark.conf().contains("spark.default.parallelism");
        return Math.max(1, Math.max(spark.defaultParallelism(), isKnown ? 0 : expected(spark.conf())));
    }

    /** 0 if the settings do not say. */
    static int expected(SparkConf conf) {
        long executors = conf.getLong(
                areDynamic(conf) ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
        long byExecutors = executors * conf.getInt("spark.executor.cores", 1);
        long inAll = conf.getLong("spark.cores.max", 0);
        long limit = byExecutors > 0 && inAll > 0 ? Math.min(byExecutors, inAll) : Math.max(byExecutors, inAll);
        int guess = areDynamic(conf) ? CostModel.CLUSTER_CORES_FACTOR * Runtime.getRuntime().availableProcessors() : 0;
        return Integer.getInteger("casper.cluster.cores", limit > 0 ? (int) Math.min(limit, MOST) : guess);
    }
}
