package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** TPC-H query 1: the sums of quantity, price, discounted price, charge and discount, and the count, for each status. */
public class TpchQ1 {
    public static Map<String, double[]> run(Path tables) throws IOException {
        Map<String, double[]> groups = new TreeMap<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                if (item[10].compareTo("1998-09-02") <= 0) {
                    double price = Double.parseDouble(item[5]);
                    double discount = Double.parseDouble(item[6]);
                    double[] sums = groups.computeIfAbsent(item[8] + item[9], status -> new double[6]);
                    sums[0] += Double.parseDouble(item[4]);
                    sums[1] += price;
                    sums[2] += price * (1 - discount);
                    sums[3] += price * (1 - discount) * (1 + Double.parseDouble(item[7]));
                    sums[4] += discount;
                    sums[5] += 1;
                }
            }
        }
        return groups;
    }
}
