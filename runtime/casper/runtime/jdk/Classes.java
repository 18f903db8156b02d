package casper.runtime.jdk;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Simple questions about a loaded class. */
public final class Classes {
    /** What the names of the support's classes start with. */
    public static final String SUPPORT = "casper.runtime.";

    private Classes() {}

    /** Whether the class of this name is part of Casper's run-time support. */
    public static boolean isSupport(String name) {
        return name.startsWith(SUPPORT);
    }

    public static boolean inJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getSystemClassLoader().getParent();
    }

    public static boolean isLambda(Class<?> type) {
        return type.isSynthetic() && type.getName().contains("$$Lambda");
    }

    /** The class, its superclasses and then its interfaces. */
    public static Set<Class<?>> supertypes(Class<?> type) {
        List<Class<?>> all = new ArrayList<>();
        for (Class<?> above = type; above != null; above = above.getSuperclass()) {
            all.add(above);
        }
        for (int i = 0; i < all.size(); i++) {
            Collections.addAll(all, all.get(i).getInterfaces());
        }
        return new LinkedHashSet<>(all);
    }
}
