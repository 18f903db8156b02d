package casper.runtime.spark;

import casper.runtime.schedule.Engine;
import casper.runtime.ship.Jars;
import casper.runtime.source.Distributed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Lets a translated method take an RDD where it took a list, without the elements passing through the driver.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class RddList<T> extends Distributed<T> {
    private final JavaRDD<T> rdd;

    private RddList(JavaRDD<T> rdd) {
        this.rdd = rdd;
    }

    /**
     * A read-only view of the RDD's elements, in partition order. The RDD is computed once to count them and once for
     * each pass, and must give the same elements in the same order each time; cache it if that is costly or in doubt.
     */
    public static <T> List<T> of(JavaRDD<T> rdd) {
        return rdd.getNumPartitions() == 0 ? Collections.<T>emptyList() : new RddList<>(rdd);
    }

    @Override
    protected long[] count() {
        try {
            Broadcasts.of(rdd.context()).addJar(new JavaSparkContext(rdd.context()), Jars.holding(RddList.class));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rdd.mapPartitions(RddList::length).collect().stream().mapToLong(Long::longValue).toArray();
    }

    private static Iterator<Long> length(Iterator<?> partition) {
        long length = 0;
        for (; partition.hasNext(); partition.next()) {
            length++;
        }
        return Collections.singleton(length).iterator();
    }

    @Override
    protected List<T> fetch(int partition) {
        return rdd.collectPartitions(new int[] {partition})[0];
    }

    @Override
    protected Engine engine() {
        return new SparkEngine(rdd);
    }
}
