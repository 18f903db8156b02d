package casper.runtime.schedule;

import casper.runtime.EngineFailed;
import casper.runtime.GuardFailed;
import casper.runtime.jdk.Classes;
import casper.runtime.settings.Settings;
import java.util.Arrays;

/** Finds the engine whose adapter was copied into this program, and starts it on first use. */
public final class Engines {
    /** The packages and classes through which an engine calls the program's own functions. */
    private static final String CALLERS = "org\\.apache\\.(spark\\.(executor|scheduler|rdd)|hadoop\\.mapred(uce)?"
            + "|flink\\.(runtime\\.taskmanager|streaming))\\..*";

    /** The main classes of the engines' workers. */
    private static final String WORKERS =
            "org\\.apache\\.\\S*(ExecutorBackend|YarnChild|TaskManagerRunner|TaskExecutorRunner)( .*)?";

    private static final String[] ENGINES = {"Spark", "Hadoop", "Flink"};

    private static String found;
    private static Engine engine;

    private Engines() {}

    /** {@code Spark}, {@code Hadoop}, {@code Flink}, or empty for the JDK's threads. Loads no engine class. */
    public static synchronized String name() {
        if (found == null) {
            found = "";
            for (String name : ENGINES) {
                if (found.isEmpty()
                        && Engines.class.getResource("/" + adapter(name).replace('.', '/') + ".class") != null) {
                    found = name;
                }
            }
        }
        return found;
    }

    private static String adapter(String name) {
        return Classes.SUPPORT + name.toLowerCase(java.util.Locale.ROOT) + "." + name + "Engine";
    }

    public static synchronized boolean started() {
        return engine != null;
    }

    /**
     * Whether the caller runs in a task of one of the program's own jobs. That task holds a slot which a new job might
     * wait for.
     */
    private static boolean insideTask() {
        return System.getProperty("sun.java.command", "").matches(WORKERS)
                || Arrays.stream(new Throwable().getStackTrace()).map(StackTraceElement::getClassName)
                        .anyMatch(name -> name.startsWith("org.apache.") && name.matches(CALLERS));
    }

    /** Whether the engine's settings seem to name a cluster that the caller can use. Loads no engine class. */
    public static boolean clusterConfigured() {
        return namesCluster() && !insideTask();
    }

    private static boolean namesCluster() {
        switch (name()) {
            case "Spark":
                String master = System.getProperty("spark.master");
                return master == null ? hasThread("dag-scheduler-event-loop") : !master.matches("local(\\[.*])?");
            case "Hadoop":
                return System.getProperty("hadoop.home.dir") != null
                        || !System.getProperty("mapreduce.framework.name", "local").equals("local");
            case "Flink":
                return System.getProperty("sun.java.command", "").startsWith("org.apache.flink.")
                        || !System.getProperty("execution.target", "local").equals("local");
            default:
                return false;
        }
    }

    private static boolean hasThread(String name) {
        for (Thread thread : Threads.all()) {
            if (thread.getName().equals(name)) {
                return true;
            }
        }
        return false;
    }

    public static int clusterCores(int otherwise) {
        return Settings.count("casper.cluster.cores", otherwise);
    }

    /** Gives the engine, after starting it if need be. */
    public static Engine running() {
        if (insideTask()) {
            throw new GuardFailed("inside one of the program's own tasks");
        }
        return new Background<Engine>("casper-start") {
            @Override
            protected Engine compute() {
                return startEngine();
            }
        }.call();
    }

    private static synchronized Engine startEngine() {
        try {
            Engine starting = engine;
            if (starting == null) {
                starting = (Engine) Class.forName(adapter(name())).getConstructor().newInstance();
            }
            starting.start();
            engine = starting;
            return engine;
        } catch (Throwable e) {
            throw failure(e);
        }
    }

    public static EngineFailed failure(Throwable cause) {
        Throwable root = cause;
        for (int depth = 0; root.getCause() != null && depth < 20; depth++) {
            root = root.getCause();
        }
        boolean missing = !started() && root instanceof ClassNotFoundException;
        String detail = root.toString().split("\\R", 2)[0];
        return new EngineFailed(name() + (missing ? " is not on the class path: " : " failed: ") + detail, cause);
    }
}
