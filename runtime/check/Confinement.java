package casper.check;

import java.io.FilePermission;
import java.net.SocketPermission;
import java.nio.file.LinkPermission;
import java.nio.file.Path;
import java.security.Permission;

/**
 * Keeps a method that is given made-up arguments from doing harm by accident: it may not write outside the run's own
 * folder, use the network, start a program or end the JVM. It is no defence against code that tries to get out.
 */
@SuppressWarnings("removal")
final class Confinement extends SecurityManager {
    /** An error, so that the method's own handlers are unlikely to hide it. */
    static final class Refused extends Error {
        private static final long serialVersionUID = 1;

        Refused(String what) {
            super(what);
        }
    }

    private final Path folder;

    private Confinement(Path folder) {
        this.folder = folder;
    }

    /** False on a JDK that has no security manager. */
    static boolean install(Path folder) {
        try {
            Confinement confinement = new Confinement(folder);
            // Loading a class asks for permission, so those that answering needs are loaded first.
            confinement.forbidden(new FilePermission("input", "write"));
            confinement.forbidden(new RuntimePermission("getClassLoader"));
            confinement.isProgramCalling();
            System.setSecurityManager(confinement);
            return true;
        } catch (UnsupportedOperationException e) {
            return false;
        }
    }

    @Override
    public void checkPermission(Permission permission) {
        String what = forbidden(permission);
        if (what != null && isProgramCalling()) {
            throw new Refused(what);
        }
    }

    @Override
    public void checkPermission(Permission permission, Object context) {
        checkPermission(permission);
    }

    @Override
    public void checkRead(String file) {}

    @Override
    public void checkPropertyAccess(String key) {}

    @Override
    public void checkPackageAccess(String name) {}

    private String forbidden(Permission permission) {
        if (permission instanceof FilePermission) {
            String actions = permission.getActions();
            boolean changes = actions.contains("write") || actions.contains("delete");
            if (changes && !Path.of(permission.getName()).toAbsolutePath().normalize().startsWith(folder)) {
                return "it changes the file ".concat(permission.getName());
            }
            return actions.contains("execute") ? "it starts a program" : null;
        }
        return permission instanceof SocketPermission ? "it uses the network"
                : permission instanceof LinkPermission ? "it makes a link"
                : permission.getName().startsWith("exitVM") ? "it ends the JVM" : null;
    }

    /** An engine may do as it needs, though the program called it. */
    private boolean isProgramCalling() {
        for (Class<?> caller : getClassContext()) {
            if (caller.getName().startsWith("casper.runtime.")) {
                return false;
            }
            if (caller.getClassLoader() instanceof Program) {
                return true;
            }
        }
        return false;
    }
}
