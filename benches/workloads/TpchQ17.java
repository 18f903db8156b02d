package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** TPC-H query 17: the yearly revenue from orders of under a fifth of a part's average quantity. */
public class TpchQ17 {
    public static double run(Path tables) throws IOException {
        Set<Integer> parts = new HashSet<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("part.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] part = line.split("\\|");
                if (wanted(part)) {
                    parts.add(Integer.parseInt(part[0]));
                }
            }
        }
        Map<Integer, Long> quantities = new HashMap<>();
        Map<Integer, Integer> orders = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                int part = Integer.parseInt(item[1]);
                if (parts.contains(part)) {
                    quantities.merge(part, Long.parseLong(item[4]), Long::sum);
                    orders.merge(part, 1, Integer::sum);
                }
            }
        }
        double total = 0;
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                int part = Integer.parseInt(item[1]);
                if (parts.contains(part) && 5 * Long.parseLong(item[4]) * orders.get(part) < quantities.get(part)) {
                    total += Double.parseDouble(item[5]);
                }
            }
        }
        return total / 7;
    }

    public static boolean wanted(String[] part) {
        return part[3].equals("Brand#23") && part[6].equals("MED BOX");
    }
}
