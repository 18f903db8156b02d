import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Calls the overload that Casper adds to {@code Matches}. */
public class OnRdd {
    public static void main(String[] args) {
        SparkConf conf = new SparkConf().setMaster("local[2]").setAppName("own").set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1");
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            System.out.println(Matches.find(spark.parallelize(Arrays.asList("c", "c", "c", "c", "b"), 3), "a", "b"));
        }
    }
}
