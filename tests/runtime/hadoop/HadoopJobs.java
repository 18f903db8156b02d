import casper.runtime.Run;

public final class HadoopJobs {
    public static void hadoopCountsTheMapperCombinerAndReducer() throws Throwable {
        Run run = Suite.run();
        run.over(5, slice -> new Suite.Holder(null));
        run.committed();
        Suite.contains(Suite.lastTrace(),
                "{\"MAP_INPUT_RECORDS\": 5, \"COMBINE_INPUT_RECORDS\": 5, \"REDUCE_INPUT_RECORDS\": 5}");
    }
}
