import casper.runtime.Run;
import org.apache.hadoop.mapreduce.Mapper;

public final class HadoopJobs {
    public static void hadoopCountsTheMapperCombinerAndReducer() throws Throwable {
        Run run = Suite.run();
        run.over(5, slice -> new Suite.Holder(null));
        run.committed();
        Suite.contains(Suite.lastTrace(),
                "{\"MAP_INPUT_RECORDS\": 5, \"COMBINE_INPUT_RECORDS\": 5, \"REDUCE_INPUT_RECORDS\": 5}");
    }

    /** Hadoop calls a mapper's methods from {@code run}. */
    public static void aLoopInsideAMapperStartsNoJob() {
        Mapper<?, ?, ?, ?> mapper = new Mapper<Object, Object, Object, Object>() {
            @Override
            protected void setup(Context context) {
                Suite.guardFails("own tasks", () -> Suite.run().over(5, slice -> new Suite.Holder(null)));
                throw new IllegalStateException("the guard failed");
            }
        };
        Suite.equal("the guard failed", Suite.thrown(() -> mapper.run(null)).getMessage());
    }
}
