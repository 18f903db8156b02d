import java.io.File;
import java.util.List;

/** When a shipped pass returns, its cancelled slices have ended. Files carry the news between the JVMs. */
public final class Cancellation {
    public static void aSliceBehindAnExitHasEnded() throws Throwable {
        System.setProperty("casper.partitions", "2");
        File started = Suite.FOLDER.resolve("started").toFile();
        File ended = Suite.FOLDER.resolve("ended").toFile();
        List<Suite.Holder> parts = Suite.run().over(2, slice -> {
            while (slice.index == 0 ? !started.exists() : !slice.cancelled()) {
                if (slice.index == 1) {
                    started.createNewFile();
                }
                Thread.sleep(10);
            }
            if (slice.index == 1) {
                Thread.sleep(200);
                ended.createNewFile();
            }
            return Suite.Holder.exit(slice.index);
        });
        Suite.equal(List.of(0), Suite.values(parts));
        Suite.equal(true, ended.exists());
    }
}
