import casper.runtime.Run;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Must come first in its JVM, since it chooses the embedded cluster's port. */
public final class FlinkJobs {
    public static void flinkListsAFinishedBatchJob() throws Throwable {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            port = free.getLocalPort();
        }
        System.setProperty("rest.bind-port", Integer.toString(port));
        new Run("Listed.job.1", 1, 1).over(5, slice -> new Suite.Holder(null));
        String jobs = get(port, "/jobs/overview");
        Suite.contains(jobs, "\"name\":\"Listed.job.1\"");
        String job = get(port, "/jobs/" + jobs.replaceAll(".*\"jid\":\"(\\w+)\".*", "$1"));
        Suite.contains(job, "\"state\":\"FINISHED\"");
        Suite.contains(job, "\"job-type\":\"BATCH\"");
    }

    private static String get(int port, String path) throws Exception {
        try (InputStream in = URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
