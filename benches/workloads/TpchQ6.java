package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** TPC-H query 6: the revenue that small discounts cost in 1994. */
public class TpchQ6 {
    public static double run(Path tables) throws IOException {
        double revenue = 0;
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                if (counts(item)) {
                    revenue += Double.parseDouble(item[5]) * Double.parseDouble(item[6]);
                }
            }
        }
        return revenue;
    }

    public static boolean counts(String[] item) {
        if (item[10].compareTo("1994-01-01") < 0 || item[10].compareTo("1995-01-01") >= 0) {
            return false;
        }
        double discount = Double.parseDouble(item[6]);
        return discount >= 0.05 && discount <= 0.07 && Double.parseDouble(item[4]) < 24;
    }
}
