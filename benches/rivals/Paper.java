package rivals;

import static rivals.Sparks.spark;
import static rivals.Sparks.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;
import workloads.ImageTransform;
import workloads.LinearRegression;
import workloads.LogisticRegression;
import workloads.LogisticRegression.Sample;
import workloads.PageRank;
import workloads.PageRank.Link;
import workloads.TpchQ15;
import workloads.TpchQ17;
import workloads.TpchQ6;

/** The workloads in the style of the paper's output: a boxed pair for each emit, reduceByKey, joins, and no caching. */
public final class Paper {
    private Paper() {}

    private static <T> List<T> boxed(int length, IntFunction<T> element) {
        return new ArrayList<>(IntStream.range(0, length).mapToObj(element).toList());
    }

    private static double[] array(int length, JavaPairRDD<Integer, Double> sums) {
        double[] array = new double[length];
        sums.collect().forEach(sum -> array[sum._1()] = sum._2());
        return array;
    }

    public static Map<String, Integer> wordCount(Path text) {
        return Rdd.wordCount(text);
    }

    /** The paper's cheapest summary for rare matches. */
    public static List<Boolean> stringMatch(Path text, String first, String second) {
        Map<String, Boolean> found = Sparks.words(text).flatMapToPair(word -> {
            List<Tuple2<String, Boolean>> emits = new ArrayList<>();
            if (word.equals(first) || word.equals(second)) {
                emits.add(new Tuple2<>(word, true));
            }
            return emits.iterator();
        }).reduceByKey(Boolean::logicalOr).collectAsMap();
        return List.of(found.containsKey(first), found.containsKey(second));
    }

    public static Map<String, Long> logAnalysis(Path log) {
        return Rdd.logAnalysis(log);
    }

    public static int[][] histogram3D(int[] pixels) {
        int[][] counts = new int[3][256];
        spark().parallelize(boxed(pixels.length, i -> pixels[i]))
                .flatMapToPair(pixel -> boxed(3, c -> new Tuple2<>(new Tuple2<>(c, pixel >> 16 - 8 * c & 0xff), 1)).iterator())
                .reduceByKey(Integer::sum).collect().forEach(count -> counts[count._1()._1()][count._1()._2()] = count._2());
        return counts;
    }

    public static double[] linearRegression(double[] xs, double[] ys) {
        double[] sums = spark().parallelize(boxed(xs.length, i -> new Tuple2<>(xs[i], ys[i])))
                .mapToPair(p -> new Tuple2<>(0, new double[] {p._1(), p._2(), p._1() * p._1(), p._1() * p._2()}))
                .reduceByKey(Sparks::addTo).collect().get(0)._2();
        return LinearRegression.line(xs.length, sums[0], sums[1], sums[2], sums[3]);
    }

    public static int[] imageTransform(int[] pixels, double gamma) {
        int[] greys = new int[pixels.length];
        spark().parallelizePairs(boxed(pixels.length, i -> new Tuple2<>(i, pixels[i])))
                .mapValues(pixel -> ImageTransform.grey(pixel, gamma)).collect().forEach(grey -> greys[grey._1()] = grey._2());
        return greys;
    }

    public static double[] pageRank(List<Link> links, int pages, int rounds) {
        JavaPairRDD<Integer, Integer> targets = spark().parallelize(links).mapToPair(link -> new Tuple2<>(link.from, link.to));
        JavaPairRDD<Integer, Integer> degrees = targets.mapValues(to -> 1).reduceByKey(Integer::sum);
        JavaPairRDD<Integer, Double> ranks = degrees.mapValues(degree -> 1.0);
        for (int round = 0; round < rounds; round++) {
            ranks = targets.join(degrees.leftOuterJoin(ranks).mapValues(page -> page._2().or(1 - PageRank.DAMPING) / page._1()))
                    .mapToPair(Tuple2::_2).reduceByKey(Double::sum)
                    .mapValues(sum -> 1 - PageRank.DAMPING + PageRank.DAMPING * sum);
        }
        return Arrays.stream(array(pages, ranks)).map(rank -> Math.max(rank, 1 - PageRank.DAMPING)).toArray();
    }

    public static double[] logisticRegression(List<Sample> samples, int dimensions, int epochs) {
        JavaRDD<Sample> data = spark().parallelize(samples);
        double[] weights = new double[dimensions];
        for (int epoch = 0; epoch < epochs; epoch++) {
            LogisticRegression.descend(weights, array(dimensions, data.flatMapToPair(sample -> {
                double error = LogisticRegression.predict(weights, sample.features) - sample.label;
                return boxed(dimensions, j -> new Tuple2<>(j, error * sample.features[j])).iterator();
            }).reduceByKey(Double::sum)), samples.size());
        }
        return weights;
    }

    public static Map<String, double[]> tpchQ1(Path tables) {
        return Rdd.tpchQ1(tables);
    }

    public static double tpchQ6(Path tables) {
        return array(1, table(tables, "lineitem").filter(TpchQ6::counts)
                .mapToPair(item -> new Tuple2<>(0, Double.parseDouble(item[5]) * Double.parseDouble(item[6])))
                .reduceByKey(Double::sum))[0];
    }

    public static Map<String, Long> tpchQ15(Path tables) {
        JavaPairRDD<Integer, Long> revenues = table(tables, "lineitem").filter(TpchQ15::inQuarter)
                .mapToPair(item -> new Tuple2<>(Integer.parseInt(item[2]), TpchQ15.revenue(item))).reduceByKey(Long::sum);
        long best = revenues.values().reduce(Math::max);
        return table(tables, "supplier").mapToPair(supplier -> new Tuple2<>(Integer.parseInt(supplier[0]), supplier[1]))
                .join(revenues).mapToPair(Tuple2::_2).filter(supplier -> supplier._2() == best).collectAsMap();
    }

    public static double tpchQ17(Path tables) {
        JavaPairRDD<Integer, Tuple2<Long, Double>> items = table(tables, "lineitem")
                .mapToPair(item -> new Tuple2<>(Integer.parseInt(item[1]),
                        new Tuple2<>(Long.parseLong(item[4]), Double.parseDouble(item[5]))))
                .join(table(tables, "part").filter(TpchQ17::wanted).mapToPair(part -> new Tuple2<>(Integer.parseInt(part[0]), true)))
                .mapValues(Tuple2::_1);
        return items.join(items.mapValues(item -> new double[] {item._1(), 1}).reduceByKey(Sparks::addTo)).values()
                .filter(item -> 5 * item._1()._1() * item._2()[1] < item._2()[0]).mapToDouble(item -> item._1()._2()).sum() / 7;
    }
}
