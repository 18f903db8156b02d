package rivals;

import static rivals.Sparks.PARTITIONS;
import static rivals.Sparks.spark;
import static rivals.Sparks.table;

import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;
import workloads.ImageTransform;
import workloads.LinearRegression;
import workloads.LogAnalysis;
import workloads.LogisticRegression;
import workloads.LogisticRegression.Sample;
import workloads.PageRank;
import workloads.PageRank.Link;
import workloads.TpchQ15;
import workloads.TpchQ17;
import workloads.TpchQ6;

/** The workloads as a Spark programmer would write them: primitive blocks, aggregation, broadcasts and caching. */
public final class Rdd {
    private Rdd() {}

    private static <T> JavaRDD<T> blocks(long length, BiFunction<Integer, Integer, T> block) {
        return spark().parallelize(new ArrayList<>(IntStream.range(0, PARTITIONS)
                .mapToObj(i -> block.apply((int) (length * i / PARTITIONS), (int) (length * (i + 1) / PARTITIONS)))
                .toList()));
    }

    private static JavaRDD<int[]> bands(int[] pixels) {
        return blocks(pixels.length, (from, to) -> Arrays.copyOfRange(pixels, from, to));
    }

    public static Map<String, Integer> wordCount(Path text) {
        return Sparks.words(text).mapToPair(word -> new Tuple2<>(word, 1)).reduceByKey(Integer::sum).collectAsMap();
    }

    public static List<Boolean> stringMatch(Path text, String first, String second) {
        Set<String> found = Sparks.words(text).filter(word -> word.equals(first) || word.equals(second))
                .countByValue().keySet();
        return List.of(found.contains(first), found.contains(second));
    }

    public static Map<String, Long> logAnalysis(Path log) {
        return Sparks.lines(log).map(line -> LogAnalysis.REQUEST.matcher(line)).filter(Matcher::matches)
                .filter(request -> request.group(2).equals("200"))
                .mapToPair(request -> new Tuple2<>(request.group(1), Long.parseLong(request.group(3))))
                .reduceByKey(Long::sum).collectAsMap();
    }

    public static int[][] histogram3D(int[] pixels) {
        return bands(pixels).map(band -> {
            int[][] counts = new int[3][256];
            for (int pixel : band) {
                counts[0][pixel >> 16 & 0xff]++;
                counts[1][pixel >> 8 & 0xff]++;
                counts[2][pixel & 0xff]++;
            }
            return counts;
        }).reduce((a, b) -> {
            for (int i = 0; i < 3 * 256; i++) {
                a[i / 256][i % 256] += b[i / 256][i % 256];
            }
            return a;
        });
    }

    public static double[] linearRegression(double[] xs, double[] ys) {
        double[] sums = blocks(xs.length,
                (from, to) -> new double[][] {Arrays.copyOfRange(xs, from, to), Arrays.copyOfRange(ys, from, to)})
                .map(block -> {
                    double sx = 0, sy = 0, sxx = 0, sxy = 0;
                    for (int i = 0; i < block[0].length; i++) {
                        sx += block[0][i];
                        sy += block[1][i];
                        sxx += block[0][i] * block[0][i];
                        sxy += block[0][i] * block[1][i];
                    }
                    return new double[] {sx, sy, sxx, sxy};
                }).reduce(Sparks::addTo);
        return LinearRegression.line(xs.length, sums[0], sums[1], sums[2], sums[3]);
    }

    public static int[] imageTransform(int[] pixels, double gamma) {
        IntBuffer greys = IntBuffer.allocate(pixels.length);
        bands(pixels).map(band -> Arrays.stream(band).map(pixel -> ImageTransform.grey(pixel, gamma)).toArray())
                .collect().forEach(greys::put);
        return greys.array();
    }

    /** The links are partitioned and cached once, so that the join shuffles nothing. */
    public static double[] pageRank(List<Link> links, int pages, int rounds) {
        HashPartitioner byPage = new HashPartitioner(PARTITIONS);
        JavaPairRDD<Integer, int[]> targets = spark().parallelize(links).mapToPair(link -> new Tuple2<>(link.from, link.to))
                .groupByKey(byPage).mapValues(all -> {
                    IntStream.Builder ids = IntStream.builder();
                    all.forEach(ids::add);
                    return ids.build().toArray();
                }).cache();
        JavaPairRDD<Integer, Double> ranks = targets.mapValues(ids -> 1.0);
        for (int round = 0; round < rounds; round++) {
            ranks = targets.leftOuterJoin(ranks).values().flatMapToPair(page -> {
                Double share = page._2().or(1 - PageRank.DAMPING) / page._1().length;
                return Arrays.stream(page._1()).mapToObj(to -> new Tuple2<>(to, share)).iterator();
            }).reduceByKey(byPage, Double::sum).mapValues(sum -> 1 - PageRank.DAMPING + PageRank.DAMPING * sum);
        }
        double[] rank = new double[pages];
        Arrays.fill(rank, 1 - PageRank.DAMPING);
        ranks.collect().forEach(page -> rank[page._1()] = page._2());
        targets.unpersist();
        return rank;
    }

    /** The checkpoint keeps later tasks from carrying the samples again. */
    public static double[] logisticRegression(List<Sample> samples, int dimensions, int epochs) {
        JavaRDD<Sample> cached = spark().parallelize(samples).map(sample -> sample);
        cached.rdd().localCheckpoint();
        double[] weights = new double[dimensions];
        for (int epoch = 0; epoch < epochs; epoch++) {
            LogisticRegression.descend(weights, cached.treeAggregate(new double[dimensions], (gradient, sample) -> {
                double error = LogisticRegression.predict(weights, sample.features) - sample.label;
                for (int j = 0; j < dimensions; j++) {
                    gradient[j] += error * sample.features[j];
                }
                return gradient;
            }, Sparks::addTo), samples.size());
        }
        cached.unpersist();
        return weights;
    }

    public static Map<String, double[]> tpchQ1(Path tables) {
        return table(tables, "lineitem").filter(item -> item[10].compareTo("1998-09-02") <= 0)
                .mapToPair(item -> new Tuple2<>(item[8] + item[9], Sparks.measures(item)))
                .reduceByKey(Sparks::addTo).collectAsMap();
    }

    public static double tpchQ6(Path tables) {
        return table(tables, "lineitem").filter(TpchQ6::counts)
                .mapToDouble(item -> Double.parseDouble(item[5]) * Double.parseDouble(item[6])).sum();
    }

    public static Map<String, Long> tpchQ15(Path tables) {
        Map<Integer, Long> revenues = table(tables, "lineitem").filter(TpchQ15::inQuarter)
                .mapToPair(item -> new Tuple2<>(Integer.parseInt(item[2]), TpchQ15.revenue(item)))
                .reduceByKey(Long::sum).collectAsMap();
        long best = Collections.max(revenues.values());
        Set<Integer> top = new HashSet<>(revenues.keySet());
        top.removeIf(supplier -> revenues.get(supplier) != best);
        return table(tables, "supplier").filter(supplier -> top.contains(Integer.parseInt(supplier[0])))
                .mapToPair(supplier -> new Tuple2<>(supplier[1], best)).collectAsMap();
    }

    /** One scan of the line items, where the loop makes two. */
    public static double tpchQ17(Path tables) {
        Broadcast<Set<Integer>> parts = spark().broadcast(
                new HashSet<>(table(tables, "part").filter(TpchQ17::wanted).map(part -> Integer.parseInt(part[0])).collect()));
        return table(tables, "lineitem").filter(item -> parts.value().contains(Integer.parseInt(item[1])))
                .mapToPair(item -> new Tuple2<>(item[1], new double[] {Long.parseLong(item[4]), Double.parseDouble(item[5])}))
                .groupByKey().values().mapToDouble(group -> {
                    List<double[]> items = new ArrayList<>();
                    group.forEach(items::add);
                    double quantity = items.stream().mapToDouble(item -> item[0]).sum();
                    return items.stream().filter(item -> 5 * item[0] * items.size() < quantity).mapToDouble(item -> item[1]).sum();
                }).sum() / 7;
    }
}
