package casper.runtime.spark;

import java.util.Arrays;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.NullAppender;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.spark.internal.Logging$;

/**
 * Keeps Casper's own context quiet in a program that has not configured Log4j. Spark would put its own verbose
 * configuration in place of the default one. Only Spark's loggers are turned off, and the program's stay as they are.
 */
final class DefaultLog {
    private static final List<String> SPARKS_LOGGERS = Arrays.asList("org.apache.spark", "org.sparkproject");

    private final LoggerContext logs = LoggerContext.getContext(false);
    private final NullAppender mark = NullAppender.createAppender("casper");

    /** Null if the program has its own configuration, or another logger. */
    static DefaultLog silenceSpark() {
        try {
            DefaultLog log = new DefaultLog();
            return log.isDefault() ? log.silence() : null;
        } catch (LinkageError | ClassCastException otherLogger) {
            return null;
        }
    }

    private boolean isDefault() {
        return logs.getConfiguration() instanceof DefaultConfiguration;
    }

    private DefaultLog silence() {
        SPARKS_LOGGERS.forEach(name -> logs.getConfiguration()
                .addLogger(name, new LoggerConfig(name, Level.OFF, true)));
        logs.updateLoggers();
        // Spark takes a second appender for a sign that the log is configured.
        mark.start();
        logs.getConfiguration().getRootLogger().addAppender(mark, null, null);
        return this;
    }

    /** Called once Spark has started. It looks at the configuration only once, so the mark can go. */
    void started() {
        logs.getConfiguration().getRootLogger().removeAppender(mark.getName());
    }

    /** Lets the program's own context log as it would have without Casper's. */
    void restore() {
        if (isDefault()) {
            SPARKS_LOGGERS.forEach(logs.getConfiguration()::removeLogger);
            logs.updateLoggers();
            if (logs.getRootLogger().getLevel() == Level.ERROR) {
                Logging$.MODULE$.uninitialize();
            }
        }
    }
}
