package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.job.Scratch;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/** Finds the jar that holds a class, for a cluster. A folder of classes is packed once. */
public final class Jars {
    private static final Map<File, File> PACKED = new HashMap<>();

    private Jars() {}

    public static File holding(Class<?> type) throws IOException {
        return of(location(type));
    }

    private static synchronized File of(File location) throws IOException {
        if (!location.isDirectory()) {
            return location;
        }
        if (!PACKED.containsKey(location)) {
            PACKED.put(location, pack(location.toPath().toRealPath()));
        }
        return PACKED.get(location);
    }

    private static File location(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        try {
            if (source != null && source.getLocation() != null) {
                return new File(source.getLocation().toURI());
            }
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new GuardFailed("cannot ship the code at " + source.getLocation());
        }
        throw new GuardFailed("cannot find the code of " + type.getName());
    }

    private static File pack(Path folder) throws IOException {
        // Engines tell jars apart by name.
        File jar = new File(Scratch.folder("jar"), "classes-" + UUID.randomUUID() + ".jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar.toPath()));
                Stream<Path> tree = Files.walk(folder)) {
            for (Path file : (Iterable<Path>) tree::iterator) {
                if (file.toString().endsWith(".class") && Files.isRegularFile(file)) {
                    out.putNextEntry(new JarEntry(folder.relativize(file).toString().replace(File.separatorChar, '/')));
                    Files.copy(file, out);
                }
            }
        }
        return jar;
    }
}
