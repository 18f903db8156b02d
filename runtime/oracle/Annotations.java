package casper.oracle;

import java.util.HashMap;
import java.util.Map;

/** The annotations whose effect on the code is known, each by its own name. */
final class Annotations {
    /** What an annotation processor may do to the declaration that carries the annotation. */
    enum Effect {
        NONE,
        /** The class gets members or constructors that its source does not show. */
        ADDS_MEMBERS,
        /** The method gets code before or after its statements, such as a null check or a lock. */
        WRAPS,
        /** Both of the above, for every method of the class. */
        RESHAPES,
        /** Nothing in the declaration need mean what it says. */
        REWRITES
    }

    private static final Map<String, Effect> KNOWN = new HashMap<>();

    static {
        list(Effect.ADDS_MEMBERS, "lombok", "AllArgsConstructor Builder Data Delegate EqualsAndHashCode Getter "
                + "NoArgsConstructor RequiredArgsConstructor Setter Singular ToString With CustomLog "
                + "EqualsAndHashCode.Exclude EqualsAndHashCode.Include ToString.Exclude ToString.Include");
        list(Effect.ADDS_MEMBERS, "lombok.experimental", "Accessors Delegate FieldNameConstants SuperBuilder Tolerate");
        list(Effect.ADDS_MEMBERS, "lombok.extern", "apachecommons.CommonsLog flogger.Flogger jackson.Jacksonized "
                + "java.Log log4j.Log4j log4j.Log4j2 slf4j.Slf4j slf4j.XSlf4j");
        list(Effect.WRAPS, "lombok", "Locked Locked.Read Locked.Write NonNull SneakyThrows Synchronized");
        // These change the fields' access, so a method's code may not compile elsewhere.
        list(Effect.RESHAPES, "lombok", "Value experimental.FieldDefaults");
        list(Effect.REWRITES, "lombok", "Builder.Default Cleanup experimental.ExtensionMethod experimental.UtilityClass");
        // IntelliJ's compiler adds null checks.
        list(Effect.WRAPS, "org.jetbrains.annotations", "NotNull");

        list(Effect.WRAPS, "com.fasterxml.jackson.annotation", "JsonCreator JsonIgnore JsonProperty JsonValue");
        list(Effect.WRAPS, "org.junit", "After Before Test jupiter.api.AfterEach jupiter.api.BeforeEach jupiter.api.Test");
        list(Effect.WRAPS, "org.openjdk.jmh.annotations", "Benchmark Setup");
        list(Effect.WRAPS, "org.springframework.beans.factory.annotation", "Autowired Value");
        list(Effect.WRAPS, "org.springframework.transaction.annotation", "Transactional");
        list(Effect.NONE, "org.springframework.stereotype", "Component Controller Repository Service");

        list(Effect.NONE, "java.lang", "Deprecated FunctionalInterface Override SafeVarargs SuppressWarnings");
        list(Effect.NONE, "java.io", "Serial");
        list(Effect.NONE, "lombok", "Generated");
        for (String home : new String[] {"javax.annotation", "jakarta.annotation"}) {
            list(Effect.NONE, home, "CheckForNull CheckReturnValue Generated Nonnegative Nonnull Nullable "
                    + "ParametersAreNonnullByDefault processing.Generated concurrent.GuardedBy concurrent.Immutable "
                    + "concurrent.NotThreadSafe concurrent.ThreadSafe");
        }
        list(Effect.NONE, "com.google.common.annotations", "Beta GwtCompatible GwtIncompatible VisibleForTesting");
        list(Effect.NONE, "com.google.errorprone.annotations", "CanIgnoreReturnValue CheckReturnValue Immutable InlineMe");
        list(Effect.NONE, "edu.umd.cs.findbugs.annotations", "CheckForNull NonNull Nullable SuppressFBWarnings");
        list(Effect.NONE, "net.jcip.annotations", "GuardedBy Immutable NotThreadSafe ThreadSafe");
        list(Effect.NONE, "org.checkerframework.checker.nullness.qual", "MonotonicNonNull NonNull Nullable");
        list(Effect.NONE, "org.jetbrains.annotations", "Contract Nullable VisibleForTesting");
        list(Effect.NONE, "org.jspecify.annotations", "NonNull NullMarked NullUnmarked Nullable");
    }

    private Annotations() {}

    /** Null if the annotation is not known. */
    static Effect effectOf(String qualifiedName) {
        return KNOWN.get(qualifiedName);
    }

    private static void list(Effect effect, String home, String names) {
        for (String name : names.split(" ")) {
            KNOWN.put(home + "." + name, effect);
        }
    }
}
