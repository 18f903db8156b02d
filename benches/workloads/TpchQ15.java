package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** TPC-H query 15: the suppliers with the highest revenue in a quarter, in hundredths of a cent. */
public class TpchQ15 {
    public static Map<String, Long> run(Path tables) throws IOException {
        Map<Integer, Long> revenues = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                if (inQuarter(item)) {
                    revenues.merge(Integer.parseInt(item[2]), revenue(item), Long::sum);
                }
            }
        }
        long best = 0;
        for (long revenue : revenues.values()) {
            best = Math.max(best, revenue);
        }
        Map<String, Long> top = new TreeMap<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("supplier.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] supplier = line.split("\\|");
                if (revenues.getOrDefault(Integer.parseInt(supplier[0]), -1L) == best) {
                    top.put(supplier[1], best);
                }
            }
        }
        return top;
    }

    public static boolean inQuarter(String[] item) {
        return item[10].compareTo("1996-01-01") >= 0 && item[10].compareTo("1996-04-01") < 0;
    }

    public static long revenue(String[] item) {
        return Math.round(Double.parseDouble(item[5]) * (1 - Double.parseDouble(item[6])) * 10000);
    }
}
