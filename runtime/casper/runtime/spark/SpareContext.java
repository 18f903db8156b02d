package casper.runtime.spark;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkEnv;

/** The context that Casper makes while the program has none. It gives way as soon as the program makes one. */
final class SpareContext {
    private static final int EXECUTOR_WAIT_SECONDS = 60;
    private static final long WATCH_MS = 50;

    private SpareContext() {}

    static SparkContext create() throws InterruptedException, TimeoutException {
        DefaultLog log = System.getProperty("spark.log.level") == null ? DefaultLog.silenceSpark() : null;
        SparkContext created;
        try {
            created = new SparkContext(settings());
        } finally {
            if (log != null) {
                log.started();
            }
        }
        // Spark refuses to make a context while another is active.
        SparkContext$.MODULE$.clearActiveContext();
        Thread watcher = new Thread(() -> giveWay(created, log), "casper-spark-watch");
        watcher.setDaemon(true);
        watcher.start();
        if (!created.isLocal() && !Cores.areDynamic(created.conf())) {
            awaitExecutor(created);
        }
        return created;
    }

    private static SparkConf settings() {
        SparkConf conf = new SparkConf()
                .setIfMissing("spark.app.name", "casper")
                .setIfMissing("spark.master", "local[*]")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setIfMissing("spark.driver.maxResultSize", "0");
        if (conf.get("spark.master").matches("local(\\[.*])?")) {
            return conf.setIfMissing("spark.driver.host", "127.0.0.1")
                    .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
        }
        // These executors are Casper's alone, so they can start with the defaults that its tasks need.
        Locale locale = Locale.getDefault();
        return conf.setIfMissing("spark.executor.defaultJavaOptions",
                "-Dfile.encoding=" + Charset.defaultCharset().name()
                + " -Duser.language=" + locale.getLanguage() + " -Duser.country=" + locale.getCountry()
                + " -Duser.script=" + locale.getScript() + " -Duser.timezone=" + TimeZone.getDefault().getID());
    }

    /**
     * A new context replaces the JVM's {@code SparkEnv} before it asks for executors, which this one may hold all of.
     */
    private static void giveWay(SparkContext spare, DefaultLog log) {
        try {
            while (SparkEnv.get() == spare.env()) {
                Thread.sleep(WATCH_MS);
            }
        } catch (InterruptedException e) {
            return;
        }
        if (spare.isStopped()) {
            return;
        }
        // The cleaner removes broadcasts by number through the JVM's SparkEnv, so it would remove the new context's.
        if (spare.cleaner().isDefined()) {
            spare.cleaner().get().stop();
        }
        if (log != null) {
            log.restore();
        }
        // Stopping the whole context would clear the new one's SparkEnv.
        if (!spare.isLocal()) {
            spare.schedulerBackend().stop();
        }
    }

    /** Without an executor, a job would wait for ever. */
    private static void awaitExecutor(SparkContext created) throws InterruptedException, TimeoutException {
        int seconds = Integer.getInteger("casper.cluster.wait", EXECUTOR_WAIT_SECONDS);
        long deadline = System.nanoTime() + seconds * 1_000_000_000L;
        // The driver is listed too.
        while (created.getExecutorMemoryStatus().size() < 2) {
            if (System.nanoTime() - deadline > 0) {
                created.stop();
                throw new TimeoutException("the cluster gave no executor in " + seconds + " s");
            }
            Thread.sleep(50);
        }
    }
}
