package casper.runtime.flink;

import casper.runtime.job.Scratch;
import java.io.File;
import java.net.URI;
import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/**
 * A Flink cluster in this JVM, on loopback, kept between jobs because it starts slowly. Its threads would keep the JVM
 * alive, so it stops when it is idle and {@code main} has returned, or when it has been idle for long.
 */
final class EmbeddedCluster {
    private static final long IDLE_NS = 30_000_000_000L;
    private static final long WATCH_MS = 50;
    private static final String LOOPBACK = "127.0.0.1";

    final int slots;

    private final Configuration settings = new Configuration();
    private MiniCluster cluster;
    private File scratch;
    private int jobs;
    private long idleSince;

    EmbeddedCluster(Configuration given) {
        slots = given.getOptional(CoreOptions.DEFAULT_PARALLELISM).orElse(Runtime.getRuntime().availableProcessors());
        for (String key : new String[] {"rest.address", "rest.bind-address", "jobmanager.rpc.address",
                "jobmanager.bind-host", "taskmanager.host", "taskmanager.bind-host"}) {
            settings.setString(key, LOOPBACK);
        }
        settings.setString("rest.bind-port", "0");
        settings.setString("web.submit.enable", "false");
        settings.setString("web.cancel.enable", "false");
        settings.addAll(given);
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "casper-flink-stop"));
    }

    /** Starts the cluster if need be, and gives a client's settings. {@link #release} must follow in any case. */
    synchronized Configuration acquire() throws Exception {
        jobs++;
        if (cluster == null) {
            start();
        }
        URI rest = cluster.getRestAddress().get();
        Configuration client = new Configuration(settings);
        client.setString("execution.target", "remote");
        client.setString("rest.address", rest.getHost());
        client.setString("rest.port", Integer.toString(rest.getPort()));
        return client;
    }

    synchronized void release() {
        jobs--;
        idleSince = System.nanoTime();
    }

    private void start() throws Exception {
        scratch = Scratch.folder("flink");
        Configuration conf = new Configuration(settings);
        conf.setString("io.tmp.dirs", scratch.getPath());
        conf.setString("web.tmpdir", scratch.getPath());
        MiniCluster starting = new MiniCluster(
                new MiniClusterConfiguration.Builder().setConfiguration(conf).setNumSlotsPerTaskManager(slots).build());
        starting.start();
        cluster = starting;
        Thread watcher = new Thread(this::watch, "casper-flink-watch");
        watcher.setDaemon(true);
        watcher.start();
    }

    private synchronized void watch() {
        try {
            while (jobs > 0 || System.nanoTime() - idleSince < IDLE_NS && !mainReturned()) {
                wait(WATCH_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        stop();
    }

    /** Once {@code main} has returned, the launcher waits for the other threads under the name DestroyJavaVM. */
    private static boolean mainReturned() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        for (int i = root.enumerate(threads) - 1; i >= 0; i--) {
            if (threads[i].getName().equals("DestroyJavaVM")) {
                return true;
            }
        }
        return false;
    }

    private synchronized void stop() {
        if (cluster == null) {
            return;
        }
        try {
            cluster.closeAsync().get(10, TimeUnit.SECONDS);
        } catch (Exception e) {
            System.err.println("casper: warning: Flink did not stop: " + e);
        }
        cluster = null;
        Scratch.delete(scratch);
    }
}
