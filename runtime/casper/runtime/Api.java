package casper.runtime;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a class that generated code or the user's own code calls. Translating one file in place replaces the support
 * under all the others, so such a class keeps its package, its name and its public members for good.
 */
@Retention(RetentionPolicy.SOURCE)
public @interface Api {
    /** Marks a member that is public only for the support's other packages. Generated code must not call it. */
    @Retention(RetentionPolicy.SOURCE)
    @interface Internal {}
}
