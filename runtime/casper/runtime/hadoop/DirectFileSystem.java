package casper.runtime.hadoop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local file system. Without its native library, Hadoop's own starts a {@code chmod} process for every file. */
public final class DirectFileSystem extends LocalFileSystem {
    public DirectFileSystem() {
        super(new RawLocalFileSystem() {
            @Override
            public void setPermission(Path path, FsPermission mode) throws IOException {
                PosixFileAttributeView file = Files.getFileAttributeView(pathToFile(path).toPath(),
                        PosixFileAttributeView.class);
                if (file != null) {
                    file.setPermissions(PosixFilePermissions.fromString(
                            mode.getUserAction().SYMBOL + mode.getGroupAction().SYMBOL + mode.getOtherAction().SYMBOL));
                }
            }
        });
    }
}
