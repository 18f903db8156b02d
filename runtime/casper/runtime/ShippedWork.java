package casper.runtime;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs one slice of a {@link ShippedJob} on a worker. */
final class ShippedWork implements Work {
    private static final long serialVersionUID = 1;
    private static final UUID THIS_DRIVER = UUID.randomUUID();

    final UUID driver = THIS_DRIVER;

    /** Counts the driver's jobs. */
    final long job;

    final String[] digests;
    final String[] statics;
    final Integer[] roots;
    final boolean assertions;

    /** Whether the engine makes the elements, so that the task must use the engine's copy of their classes. */
    final boolean partitioned;

    /** The digest of each slice's shares of a {@link ShuffleJoin}; otherwise empty. */
    private final String[] shares;

    /** Null if the pass has none. */
    private final Columns.Names columns;

    private final Slicing slicing;
    private final Locale locale = Locale.getDefault();
    private final Locale display = Locale.getDefault(Locale.Category.DISPLAY);
    private final Locale format = Locale.getDefault(Locale.Category.FORMAT);
    private final TimeZone zone = TimeZone.getDefault();
    private final String charset = Charset.defaultCharset().name();

    ShippedWork(long job, Slicing slicing, Shipment shipment, boolean assertions, List<Shipment.Input> shares,
            Columns.Names columns) {
        this.columns = columns;
        this.job = job;
        this.shares = shares.stream().map(share -> share.digest).toArray(String[]::new);
        this.slicing = slicing;
        this.assertions = assertions;
        partitioned = slicing.distributed != null;
        digests = shipment.bytes().keySet().toArray(new String[0]);
        statics = shipment.statics.toArray(new String[0]);
        roots = shipment.roots.toArray(new Integer[0]);
    }

    /** What to make of a slice's part. */
    interface Delivery<T> {
        T of(Worker worker, Part part) throws IOException, ReflectiveOperationException;
    }

    @Override
    public byte[] run(int task, Context context) throws IOException {
        try {
            return run(task, context,
                    (worker, part) -> Outcome.of(task, part != null && part.exit != 0, worker.encode(part).out));
        } catch (GuardFailed e) {
            return Outcome.failed(task, e.getMessage());
        }
    }

    <T> T run(int task, Context context, Delivery<T> delivery) throws IOException {
        Slice slice = slicing.slice(task);
        slice.columns = columns == null ? null : columns.fetch(slice, context);
        Worker worker = Worker.enter(this, context);
        try {
            Worker own = shares.length == 0 ? worker : worker.with(shares[task], context);
            Part part = await(slice, own.task(), own.shares(), context);
            return ShippedJob.coding(() -> delivery.of(own, part));
        } finally {
            slice.cancel();
            Worker.leave();
        }
    }

    private static Part await(Slice slice, Task<?> task, Share[] shares, Context context) {
        Iterator<?> partition = context.partition();
        CompletableFuture<Part> part = new CompletableFuture<>();
        Pool.execute(() -> {
            try {
                part.complete(shares == null ? slice.run(task, partition) : new ShareReader(shares).run(slice, task, partition));
            } catch (Throwable e) {
                part.completeExceptionally(e instanceof GuardFailed ? e : new GuardFailed(Monitor.threw(e)));
            }
        });
        while (!context.killed()) {
            try {
                return part.get(Background.POLL_MS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                continue;
            } catch (ExecutionException e) {
                throw (GuardFailed) e.getCause();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                break;
            }
        }
        throw new GuardFailed("a task was killed");
    }

    /** Gives this JVM the driver's locale and time zone, and returns what undoes that. */
    Runnable adoptDefaults() {
        if (!Charset.defaultCharset().name().equals(charset)) {
            throw new GuardFailed("a worker's default charset is " + Charset.defaultCharset() + ", not " + charset);
        }
        Locale ownLocale = Locale.getDefault();
        Locale ownDisplay = Locale.getDefault(Locale.Category.DISPLAY);
        Locale ownFormat = Locale.getDefault(Locale.Category.FORMAT);
        TimeZone ownZone = TimeZone.getDefault();
        setDefaults(locale, display, format, zone);
        return () -> setDefaults(ownLocale, ownDisplay, ownFormat, ownZone);
    }

    private static void setDefaults(Locale locale, Locale display, Locale format, TimeZone zone) {
        Locale.setDefault(locale);
        Locale.setDefault(Locale.Category.DISPLAY, display);
        Locale.setDefault(Locale.Category.FORMAT, format);
        TimeZone.setDefault(zone);
    }
}
