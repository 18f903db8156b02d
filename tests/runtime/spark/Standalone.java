import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;

/** Starts a Spark master and two workers on loopback, then calls the named class's main with the other arguments. */
public final class Standalone {
    private static final String HOST = "127.0.0.1";

    public static void main(String[] args) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(
                () -> ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly)));
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            port = free.getLocalPort();
        }
        String url = "spark://" + HOST + ":" + port;
        Process master = start("master", "master.Master", "--port", Integer.toString(port));
        while (!listens(port)) {
            if (!master.isAlive()) {
                throw new IOException(Files.readString(Path.of("master.log")));
            }
            Thread.sleep(200);
        }
        for (String name : List.of("worker1", "worker2")) {
            start(name, "worker.Worker", "--cores", "1", "--work-dir", name,
                    "--memory", System.getProperty("spark.executor.memory", "1g"), url);
        }
        System.setProperty("spark.master", url);
        System.setProperty("spark.driver.host", HOST);
        System.setProperty("spark.driver.bindAddress", HOST);
        System.getProperties().putIfAbsent("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        System.setProperty("casper.cluster.wait", "600");
        Class.forName(args[0]).getMethod("main", String[].class)
                .invoke(null, (Object) List.of(args).subList(1, args.length).toArray(new String[0]));
    }

    private static boolean listens(int port) {
        try {
            new Socket(HOST, port).close();
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Its class path holds Spark alone, so the tests' classes must be shipped. */
    private static Process start(String name, String main, String... options) throws Exception {
        Path jars = Path.of(SparkContext.class.getProtectionDomain().getCodeSource().getLocation().toURI()).getParent();
        Path home = Files.createDirectories(Path.of(name + "-home").toAbsolutePath());
        Files.createSymbolicLink(home.resolve("jars"), jars);
        List<String> command = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + home, "-Dspark.master.rest.enabled=false",
                "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED", "-cp", jars + "/*", "org.apache.spark.deploy." + main,
                "--host", HOST, "--webui-port", "0"));
        command.addAll(List.of(options));
        ProcessBuilder process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(new File(name + ".log"));
        process.environment().put("SPARK_HOME", home.toString());
        process.environment().put("SPARK_LOCAL_IP", HOST);
        process.environment().put("SPARK_SCALA_VERSION", scala.util.Properties.versionNumberString().substring(0, 4));
        return process.start();
    }
}
