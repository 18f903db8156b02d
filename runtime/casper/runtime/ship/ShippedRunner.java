package casper.runtime.ship;

import casper.runtime.GuardFailed;
import casper.runtime.Part;
import casper.runtime.Task;
import casper.runtime.job.SliceReport;
import casper.runtime.job.SliceRunner;
import casper.runtime.schedule.Background;
import casper.runtime.schedule.Pool;
import casper.runtime.schedule.SliceThreads;
import casper.runtime.schedule.Slicing;
import casper.runtime.schedule.SourceSlice;
import casper.runtime.settings.Trace;
import casper.runtime.shuffle.Share;
import casper.runtime.shuffle.ShareReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs one slice of a {@link ShippedJob} on a worker. */
final class ShippedRunner implements SliceRunner {
    private static final long serialVersionUID = 1;
    private static final UUID THIS_DRIVER = UUID.randomUUID();

    final UUID driver = THIS_DRIVER;

    /** Counts the driver's jobs. */
    final long job;

    final String[] digests;
    final String[] statics;
    final Integer[] roots;
    final String[] fixed;
    final Encoder.Purpose purpose;

    /** For each class, the instructions of its initialiser that the worker repeats, or null for all of them. */
    final HashMap<String, byte[]> initialisers;

    /** Whether each class that has an {@code assert} skips it. */
    final HashMap<String, Boolean> assertionsDisabled;

    /** Whether the engine makes the elements, so that the task must use the engine's copy of their classes. */
    final boolean partitioned;

    /** In a shuffle join, the digest of each slice's shares of the rows; otherwise empty. */
    private final String[] shares;

    /** Null if the pass has none. */
    private final ColumnPieces.PieceNames columns;

    private final Slicing slicing;
    final Platform platform;

    ShippedRunner(long job, Slicing slicing, Shipment shipment, List<Shipment.Input> shares,
            ColumnPieces.PieceNames columns) {
        this.columns = columns;
        this.job = job;
        this.shares = shares.stream().map(share -> share.digest).toArray(String[]::new);
        this.slicing = slicing;
        purpose = shipment.purpose;
        platform = new Platform(shipment.code.readsDefaults());
        initialisers = shipment.code.initialisers();
        assertionsDisabled = shipment.code.assertionsDisabled();
        fixed = shipment.fixed.toArray(new String[0]);
        partitioned = slicing.isPartitioned;
        digests = shipment.bytes().keySet().toArray(new String[0]);
        statics = shipment.statics.toArray(new String[0]);
        roots = shipment.roots.toArray(new Integer[0]);
    }

    /** Turns a slice's part into what the task returns. */
    interface Delivery<T> {
        T of(Worker worker, Part part) throws IOException, ReflectiveOperationException;
    }

    @Override
    public byte[] run(int task, Context context) throws IOException {
        try {
            return run(task, context, (worker, part) -> {
                byte[] header = SliceReport.of(task, part != null && part.exit != 0, new byte[0]);
                return Wire.from(header, header.length).followedBy(worker.encode(part).out);
            });
        } catch (GuardFailed e) {
            return SliceReport.failed(task, e.getMessage());
        }
    }

    <T> T run(int task, Context context, Delivery<T> delivery) throws IOException {
        SourceSlice slice = slicing.slice(task, null);
        slice.useColumns(columns == null ? null : columns.fetch(slice, context));
        SliceThreads threads = new SliceThreads();
        Worker worker = Worker.enter(this, context);
        try {
            Worker own = shares.length == 0 ? worker : worker.with(shares[task], context);
            Part part = await(slice, threads, own.task(), own.shares(), context);
            return ShippedJob.coding(() -> delivery.of(own, part));
        } finally {
            slice.cancel();
            threads.close();
            Worker.leave();
        }
    }

    private static Part await(SourceSlice slice, SliceThreads threads, Task<?> task, Share[] shares, Context context) {
        Iterator<?> partition = context.partition();
        CompletableFuture<Part> part = new CompletableFuture<>();
        Pool.execute(() -> {
            if (!threads.enter(slice.index)) {
                return;
            }
            try {
                part.complete(shares == null ? slice.run(task, partition)
                        : new ShareReader(shares).run(slice, task, partition));
            } catch (Throwable e) {
                part.completeExceptionally(e instanceof GuardFailed ? e : new GuardFailed(Trace.threw(e)));
            } finally {
                threads.leave(slice.index);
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
}
