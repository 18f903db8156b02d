package rivals;

import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** What the Spark rivals share. */
final class Sparks {
    /** As many as Casper makes for all but brief jobs. */
    static final int PARTITIONS = 2 * Runtime.getRuntime().availableProcessors();

    /** Started on first use: the workers initialise this class too. */
    private static JavaSparkContext spark;

    private Sparks() {}

    static JavaSparkContext spark() {
        if (spark == null) {
            spark = start();
        }
        return spark;
    }

    private static JavaSparkContext start() {
        return new JavaSparkContext(new SparkConf()
                .setJars(new String[] {System.getProperty("rivals.jar")})
                .setAppName("rival")
                .setIfMissing("spark.master", "local[*]")
                .set("spark.default.parallelism", Integer.toString(PARTITIONS))
                .set("spark.sql.shuffle.partitions", Integer.toString(PARTITIONS))
                .set("spark.driver.maxResultSize", "0")
                .set("spark.rpc.message.maxSize", "1024"));
    }

    static JavaRDD<String> lines(Path file) {
        return spark().textFile(file.toUri().toString(), PARTITIONS);
    }

    static JavaRDD<String> words(Path text) {
        return lines(text).flatMap(line -> Arrays.asList(line.split(" ")).iterator());
    }

    static JavaRDD<String[]> table(Path tables, String name) {
        return lines(tables.resolve(name + ".tbl")).map(line -> line.split("\\|"));
    }

    /** Query 1's six values for one line item. */
    static double[] measures(String[] item) {
        double price = Double.parseDouble(item[5]);
        double discount = Double.parseDouble(item[6]);
        double net = price * (1 - discount);
        return new double[] {Double.parseDouble(item[4]), price, net, net * (1 + Double.parseDouble(item[7])), discount, 1};
    }

    static double[] addTo(double[] sums, double[] more) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += more[i];
        }
        return sums;
    }
}
