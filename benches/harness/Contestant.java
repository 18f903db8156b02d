import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Reads orders from standard input: workload, folder, scale, seed and any {@code property=value}, between tabs. For each
 * it makes the input, says {@code ready}, waits for another line, makes one timed call and answers with a line of JSON.
 * The argument names a class of {@code rivals}; without one, the workloads themselves run.
 */
public final class Contestant {
    private static final OperatingSystemMXBean SYSTEM = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    private Contestant() {}

    public static void main(String[] args) throws Exception {
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = orders.readLine()) != null; ) {
            String[] order = line.split("\t");
            List<String[]> settings = Arrays.stream(order).skip(4).map(setting -> setting.split("=")).toList();
            settings.forEach(setting -> System.setProperty(setting[0], setting[1]));
            Object[] input = Inputs.of(order[0], Path.of(order[1]), Double.parseDouble(order[2]), Integer.parseInt(order[3]));
            String type = args.length == 0 ? "workloads." + order[0] : "rivals." + args[0];
            if (!(input[0] instanceof Path)) {
                // Otherwise the call's first collection would pay for copying the input.
                System.gc();
            }
            System.out.println("ready");
            orders.readLine();
            System.out.println(call(type, args.length == 0 ? "run" : order[0], input));
            settings.forEach(setting -> System.clearProperty(setting[0]));
        }
        System.exit(0);
    }

    /** The time includes loading the class, since a translated one takes longer to verify. */
    private static String call(String type, String name, Object[] input) throws Exception {
        long cpu = SYSTEM.getProcessCpuTime();
        long allocated = THREADS.getTotalThreadAllocatedBytes();
        long start = System.nanoTime();
        Object result = find(type, name).invoke(null, input);
        double seconds = (System.nanoTime() - start) / 1e9;
        double cpuSeconds = (SYSTEM.getProcessCpuTime() - cpu) / 1e9;
        allocated = THREADS.getTotalThreadAllocatedBytes() - allocated;
        long peak = peakBytes();
        Answer answer = new Answer(result);
        return String.format("{\"seconds\": %s, \"cpu\": %s, \"allocated\": %s, \"peak\": %s, \"exact\": %s, \"approximate\": %s}",
                seconds, cpuSeconds, allocated, peak, answer.exact, answer.approximate);
    }

    private static Method find(String type, String name) throws ReflectiveOperationException {
        for (Method method : Class.forName(type).getMethods()) {
            if (method.getName().equalsIgnoreCase(name)) {
                return method;
            }
        }
        throw new NoSuchMethodException(name);
    }

    private static long peakBytes() throws Exception {
        return 1024 * Long.parseLong(Files.readString(Path.of("/proc/self/status")).split("VmHWM:")[1].trim().split(" ")[0]);
    }
}
