package casper.runtime.ship;

import casper.runtime.Part;
import casper.runtime.job.JobEngine;
import casper.runtime.job.SharedJob;
import casper.runtime.schedule.Pass;
import java.util.List;

/**
 * The base class of each adapter. It turns a pass into a job: one that shares the caller's heap if the engine is
 * embedded, and otherwise one that ships the task and its data.
 */
public abstract class ShippingEngine implements JobEngine {
    @Override
    public final <P extends Part> List<P> run(Pass<P> pass) throws Throwable {
        boolean ships = !embedded() || Boolean.getBoolean("casper.ship") && !pass.slicing.isPartitioned;
        return ships ? ShippedJob.run(this, pass) : SharedJob.run(this, pass);
    }
}
