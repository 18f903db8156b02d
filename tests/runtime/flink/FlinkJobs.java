import casper.runtime.Run;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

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

    public static void insideTheProgramsOperatorALoopStartsNoJob() throws Exception {
        Configuration loopback = new Configuration();
        for (String key : List.of("rest.address", "rest.bind-address", "jobmanager.bind-host", "taskmanager.host", "taskmanager.bind-host")) {
            loopback.setString(key, "127.0.0.1");
        }
        // Flink leaves a folder there, which would be taken for one of Casper's.
        loopback.setString("web.tmpdir", Suite.FOLDER.toAbsolutePath().toString());
        List<String> failures = StreamExecutionEnvironment.createLocalEnvironment(1, loopback).fromData(1)
                .map(one -> Suite.thrown(() -> Suite.run().over(5, slice -> new Suite.Holder(null))).getMessage())
                .executeAndCollect(1);
        Suite.equal(List.of("inside one of the program's own tasks"), failures);
    }

    private static String get(int port, String path) throws Exception {
        try (InputStream in = URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
