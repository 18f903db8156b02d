package casper.runtime.job;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;

/** One private temporary folder for the whole JVM, removed at exit. */
public final class Scratch {
    private static File root;

    private Scratch() {}

    /** A new empty folder. */
    public static synchronized File folder(String prefix) throws IOException {
        if (root == null) {
            final File created = Files.createTempDirectory("casper-").toFile();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(created), "casper-cleanup"));
            root = created;
        }
        return Files.createTempDirectory(root.toPath(), prefix).toFile();
    }

    /** Removes what it can, and follows no link. */
    public static void delete(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (int i = 0; children != null && i < children.length; i++) {
            delete(children[i]);
        }
        file.delete();
    }
}
