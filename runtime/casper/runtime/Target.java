package casper.runtime;

/** Finds the adapter that was copied into this program, and starts its engine on first use. */
final class Target {
    private static final String[] ENGINES = {"Spark", "Hadoop", "Flink"};

    private static String found;
    private static Engine engine;

    private Target() {}

    /** {@code Spark}, {@code Hadoop}, {@code Flink}, or empty for the JDK's threads. Loads no engine class. */
    static synchronized String name() {
        if (found == null) {
            found = "";
            for (String name : ENGINES) {
                if (found.isEmpty() && Target.class.getResource("/" + adapter(name).replace('.', '/') + ".class") != null) {
                    found = name;
                }
            }
        }
        return found;
    }

    private static String adapter(String name) {
        return "casper.runtime." + name.toLowerCase(java.util.Locale.ROOT) + "." + name + "Engine";
    }

    static synchronized boolean started() {
        return engine != null;
    }

    /** Whether the engine's settings seem to name a cluster. Loads no engine class. */
    static boolean clusterConfigured() {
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
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals(name)) {
                return true;
            }
        }
        return false;
    }

    static int clusterCores(int otherwise) {
        return Settings.count("casper.cluster.cores", otherwise);
    }

    /** The running engine. */
    static Engine engine() {
        return new Background<Engine>("casper-start") {
            @Override
            Engine compute() {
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

    static void run(final Engine running, final Job job) {
        new Background<Void>("casper-job") {
            @Override
            Void compute() {
                try {
                    running.run(job);
                    return null;
                } catch (Throwable e) {
                    throw failure(e);
                }
            }
        }.call();
    }

    static EngineFailed failure(Throwable cause) {
        Throwable root = cause;
        for (int depth = 0; root.getCause() != null && depth < 20; depth++) {
            root = root.getCause();
        }
        boolean missing = !started() && root instanceof ClassNotFoundException;
        String detail = root.toString().split("\\R", 2)[0];
        return new EngineFailed(name() + (missing ? " is not on the class path: " : " failed: ") + detail, cause);
    }
}
