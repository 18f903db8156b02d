import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Makes one timed call for each line of standard input (workload, folder, scale and seed, between tabs), and answers
 * with a line of JSON. The argument names a class of {@code rivals}; without one, the workloads themselves run.
 */
public final class Contestant {
    private Contestant() {}

    public static void main(String[] args) throws Exception {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = orders.readLine()) != null; ) {
            String[] order = line.split("\t");
            Method method = args.length == 0 ? find("workloads." + order[0], "run") : find("rivals." + args[0], order[0]);
            Object[] input = Inputs.of(order[0], Path.of(order[1]), Double.parseDouble(order[2]), Integer.parseInt(order[3]));
            long cpu = system.getProcessCpuTime();
            long start = System.nanoTime();
            Object result = method.invoke(null, input);
            double seconds = (System.nanoTime() - start) / 1e9;
            double cpuSeconds = (system.getProcessCpuTime() - cpu) / 1e9;
            long peak = peakBytes();
            Answer answer = new Answer(result);
            System.out.printf("{\"seconds\": %s, \"cpu\": %s, \"peak\": %s, \"exact\": %s, \"approximate\": %s}%n",
                    seconds, cpuSeconds, peak, answer.exact, answer.approximate);
        }
        System.exit(0);
    }

    /** Leaves out the overloads that take an RDD. */
    private static Method find(String type, String name) throws ClassNotFoundException {
        return Arrays.stream(Class.forName(type).getMethods())
                .filter(method -> method.getName().equalsIgnoreCase(name) && !method.toString().contains("JavaRDD"))
                .findFirst().orElseThrow();
    }

    private static long peakBytes() throws Exception {
        return 1024 * Long.parseLong(Files.readString(Path.of("/proc/self/status")).split("VmHWM:")[1].trim().split(" ")[0]);
    }
}
