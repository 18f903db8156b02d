package rivals;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import workloads.LogAnalysis;
import workloads.TpchQ6;

/** Three workloads as DataStream jobs in batch mode, on an embedded cluster that is kept between them, as Casper's is. */
public final class Flink {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private static MiniCluster cluster;

    private Flink() {}

    public static Map<String, Long> wordCount(Path text) throws Exception {
        return sums(text, (line, out) -> {
            for (String word : line.split(" ")) {
                out.collect(Tuple2.of(word, 1L));
            }
        });
    }

    public static Map<String, Long> logAnalysis(Path log) throws Exception {
        return sums(log, (line, out) -> {
            Matcher request = LogAnalysis.REQUEST.matcher(line);
            if (request.matches() && request.group(2).equals("200")) {
                out.collect(Tuple2.of(request.group(1), Long.parseLong(request.group(3))));
            }
        });
    }

    public static double tpchQ6(Path tables) throws Exception {
        return sums(tables.resolve("lineitem.tbl"), (line, out) -> {
            String[] item = line.split("\\|");
            if (TpchQ6.counts(item)) {
                out.collect(Tuple2.of("revenue", Math.round(Double.parseDouble(item[5]) * Double.parseDouble(item[6]) * 10000)));
            }
        }).get("revenue") / 10000.0;
    }

    private static Map<String, Long> sums(Path file, FlatMapFunction<String, Tuple2<String, Long>> mapper) throws Exception {
        FileSource<String> lines = FileSource
                .forRecordStreamFormat(new TextLineInputFormat(), new org.apache.flink.core.fs.Path(file.toUri())).build();
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.createRemoteEnvironment(LOOPBACK, port());
        flink.setRuntimeMode(RuntimeExecutionMode.BATCH).setParallelism(CORES).getConfig().enableObjectReuse();
        Map<String, Long> sums = new HashMap<>();
        flink.fromSource(lines, WatermarkStrategy.noWatermarks(), "lines")
                .rebalance()
                .flatMap(mapper, Types.TUPLE(Types.STRING, Types.LONG))
                .keyBy(pair -> pair.f0, Types.STRING)
                .sum(1)
                .executeAndCollect()
                .forEachRemaining(pair -> sums.put(pair.f0, pair.f1));
        return sums;
    }

    private static int port() throws Exception {
        if (cluster == null) {
            Configuration conf = new Configuration();
            for (String key : new String[] {"rest.address", "rest.bind-address", "jobmanager.rpc.address",
                    "jobmanager.bind-host", "taskmanager.host", "taskmanager.bind-host"}) {
                conf.setString(key, LOOPBACK);
            }
            conf.setString("rest.bind-port", "0");
            cluster = new MiniCluster(
                    new MiniClusterConfiguration.Builder().setConfiguration(conf).setNumSlotsPerTaskManager(CORES).build());
            cluster.start();
        }
        return cluster.getRestAddress().get().getPort();
    }
}
