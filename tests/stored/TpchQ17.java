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
            // casper: begin TpchQ17.run.1
            // Proved summary:
            // | parts = update(reduce(map(lines(tables.resolve("part.tbl")), line -> { part = line.split("\\|");
            // |     if (TpchQ17.wanted(part)) emit(Integer.parseInt(part[0]), true) }), (a, b) -> a), (a, b) -> a
            // |     || b)
            translated: {
                planned: {
                    casper.runtime.Run run;
                    casper.runtime.state.Outputs outputs;
                    try {
                        Path tablesIn = tables;
                        Set<Integer> partsIn = parts;
                        Path resolve = tablesIn.resolve("part.tbl");
                        if (!casper.runtime.Casper.wanted("TpchQ17.run.1", casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8).estimatedLines(), 90)) {
                            break planned;
                        }
                        run = new casper.runtime.Run("TpchQ17.run.1", 1, 90);
                        outputs = new casper.runtime.state.Outputs();
                        casper.runtime.TextFile lines = casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8);
                        int keyLimit = casper.runtime.state.Costs.keyLimit(casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8).estimatedLines(), 90);
                        casper.runtime.state.Cells<Void> partsOut = outputs.cells("parts", partsIn, null, boolean.class, casper.runtime.state.Access.member());
                        run.keyed();
                        java.util.List<casper.runtime.state.Log> parts2 = run.over(lines, slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            casper.runtime.state.Table partsPart = new casper.runtime.state.Table(1, false, 1, 0).upTo(keyLimit);
                            partsPart.combinedBy((earlier, slot, later, from) -> {});
                            for (String lineIn; (lineIn = slice.nextLine()) != null; ) {
                                part.elements++;
                                String[] part2 = casper.runtime.state.Split.all(lineIn, '|');
                                if (TpchQ17.wanted(part2)) {
                                    int slot = partsPart.slot(Integer.parseInt(part2[0]));
                                    if (partsPart.isFirst(slot)) {
                                        partsPart.set(slot, 0, true);
                                    }
                                }
                            }
                            return part.addObject(partsPart);
                        });
                        for (casper.runtime.state.Log part : parts2) {
                            casper.runtime.state.Table partsPart = part.next();
                            for (int key = 0; key < partsPart.size(); key++) {
                                boolean partsValue = partsPart.getBoolean(key, 0);
                                int slot = partsOut.slotOf(partsPart, key);
                                partsOut.set(slot, partsOut.getBoolean(slot) || partsValue);
                            }
                            partsOut.endSlice(partsPart);
                        }
                        outputs.check();
                    } catch (Throwable failure) {
                        casper.runtime.Casper.abandon("TpchQ17.run.1", failure);
                        break planned;
                    }
                    outputs.commit();
                    run.committed();
                    break translated;
                }
                // The original loop follows. It runs on small inputs, and whenever the plan gives up.
            // casper: end
            while ((line = in.readLine()) != null) {
                String[] part = line.split("\\|");
                if (wanted(part)) {
                    parts.add(Integer.parseInt(part[0]));
                }
            }
            /* casper: begin TpchQ17.run.1 */ } /* casper: end */
        }
        Map<Integer, Long> quantities = new HashMap<>();
        Map<Integer, Integer> orders = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            // casper: begin TpchQ17.run.2
            // Proved summary:
            // | quantities = reduce(map(lines(tables.resolve("lineitem.tbl")), line -> { item = line.split("\\|");
            // |     part = Integer.parseInt(item[1]); if (parts.contains(part)) emit(part,
            // |     Long.parseLong(item[4])) }), (a, b) -> a + b);
            // | orders = reduce(map(lines(tables.resolve("lineitem.tbl")), line -> { part =
            // |     Integer.parseInt(line.split("\\|")[1]); if (parts.contains(part)) emit(part, 1) }), (a, b) ->
            // |     a + b)
            translated: {
                planned: {
                    casper.runtime.Run run;
                    casper.runtime.state.Outputs outputs;
                    try {
                        casper.runtime.state.Known known = new casper.runtime.state.Known();
                        Path tablesIn = tables;
                        Set<Integer> partsIn = parts;
                        Map<Integer, Long> quantitiesIn = quantities;
                        Map<Integer, Integer> ordersIn = orders;
                        Path resolve = tablesIn.resolve("lineitem.tbl");
                        if (!casper.runtime.Casper.wanted("TpchQ17.run.2", casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8).estimatedLines(), 98)) {
                            break planned;
                        }
                        if (!known.admits(partsIn)) throw new casper.runtime.GuardFailed("the methods of this Set were not analysed");
                        run = new casper.runtime.Run("TpchQ17.run.2", 1, 98);
                        outputs = new casper.runtime.state.Outputs();
                        casper.runtime.TextFile lines = casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8);
                        int keyLimit = casper.runtime.state.Costs.keyLimit(casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8).estimatedLines(), 98);
                        casper.runtime.state.Cells<Long> quantitiesOut = outputs.cells("quantities", quantitiesIn, null, Object.class, casper.runtime.state.Access.entry(casper.runtime.state.Access.Insert.MERGE, false));
                        casper.runtime.state.Cells<Integer> ordersOut = outputs.cells("orders", ordersIn, null, Object.class, casper.runtime.state.Access.entry(casper.runtime.state.Access.Insert.MERGE, false));
                        run.keyed();
                        java.util.List<casper.runtime.state.Log> parts2 = run.over(lines, slice -> {
                            casper.runtime.state.Log part2 = new casper.runtime.state.Log();
                            casper.runtime.state.Table quantitiesPart = new casper.runtime.state.Table(1, false, 2, 0).upTo(keyLimit).notingRepeats();
                            quantitiesPart.combinedBy((earlier, slot, later, from) -> {
                                earlier.set(slot, 0, earlier.getLong(slot, 0) + later.getLong(from, 0));
                                earlier.set(slot, 1, (int) earlier.getLong(slot, 1) + (int) later.getLong(from, 1));
                            });
                            for (String lineIn; (lineIn = slice.nextLine()) != null; ) {
                                part2.elements++;
                                String[] item = casper.runtime.state.Split.only(lineIn, '|', 0b10010L);
                                int partIn = Integer.parseInt(item[1]);
                                if (partsIn.contains(partIn)) {
                                    int slot = quantitiesPart.slot(partIn);
                                    quantitiesPart.set(slot, 0, quantitiesPart.getLong(slot, 0) + Long.parseLong(item[4]));
                                    quantitiesPart.set(slot, 1, (int) quantitiesPart.getLong(slot, 1) + 1);
                                }
                            }
                            return part2.addObject(quantitiesPart);
                        });
                        for (casper.runtime.state.Log part2 : parts2) {
                            casper.runtime.state.Table quantitiesPart = part2.next();
                            for (int key = 0; key < quantitiesPart.size(); key++) {
                                long quantitiesValue = quantitiesPart.getLong(key, 0);
                                int ordersValue = (int) quantitiesPart.getLong(key, 1);
                                int slot = quantitiesOut.slotOf(quantitiesPart, key);
                                quantitiesOut.put(slot, Long.valueOf(quantitiesOut.get(slot) == null ? quantitiesValue : quantitiesOut.get(slot).longValue() + quantitiesValue));
                                int slot2 = ordersOut.slotOf(quantitiesPart, key);
                                ordersOut.put(slot2, Integer.valueOf(ordersOut.get(slot2) == null ? ordersValue : ordersOut.get(slot2).intValue() + ordersValue));
                            }
                            quantitiesOut.endSlice(quantitiesPart);
                            ordersOut.endSlice(quantitiesPart);
                        }
                        outputs.check();
                    } catch (Throwable failure) {
                        casper.runtime.Casper.abandon("TpchQ17.run.2", failure);
                        break planned;
                    }
                    outputs.commit();
                    run.committed();
                    break translated;
                }
                // The original loop follows. It runs on small inputs, and whenever the plan gives up.
            // casper: end
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                int part = Integer.parseInt(item[1]);
                if (parts.contains(part)) {
                    quantities.merge(part, Long.parseLong(item[4]), Long::sum);
                    orders.merge(part, 1, Integer::sum);
                }
            }
            /* casper: begin TpchQ17.run.2 */ } /* casper: end */
        }
        double total = 0;
        try (BufferedReader in = Files.newBufferedReader(tables.resolve("lineitem.tbl"))) {
            String line;
            // casper: begin TpchQ17.run.3
            // Proved summary:
            // | total = reduce(map(lines(tables.resolve("lineitem.tbl")), line -> { item = line.split("\\|"); part
            // |     = Integer.parseInt(item[1]); if (parts.contains(part) && 5L * Long.parseLong(item[4]) * (long)
            // |     orders.get(part) < quantities.get(part)) emit(Double.parseDouble(item[5])) }), (a, b) -> a +
            // |     b)
            // Floating-point arithmetic is regrouped, so the last digits may differ from the loop's.
            translated: {
                planned: {
                    casper.runtime.Run run;
                    double totalOut;
                    try {
                        casper.runtime.state.Known known = new casper.runtime.state.Known();
                        Path tablesIn = tables;
                        Set<Integer> partsIn = parts;
                        Map<Integer, Integer> ordersIn = orders;
                        Map<Integer, Long> quantitiesIn = quantities;
                        Path resolve = tablesIn.resolve("lineitem.tbl");
                        if (!casper.runtime.Casper.wanted("TpchQ17.run.3", casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8).estimatedLines(), 121)) {
                            break planned;
                        }
                        if (!known.admits(partsIn)) throw new casper.runtime.GuardFailed("the methods of this Set were not analysed");
                        if (!known.admits(ordersIn)) throw new casper.runtime.GuardFailed("the methods of this Map were not analysed");
                        if (!known.admits(quantitiesIn)) throw new casper.runtime.GuardFailed("the methods of this Map were not analysed");
                        run = new casper.runtime.Run("TpchQ17.run.3", 1, 121);
                        casper.runtime.TextFile lines = casper.runtime.TextFile.strict(resolve, java.nio.charset.StandardCharsets.UTF_8);
                        totalOut = total;
                        java.util.List<casper.runtime.state.Log> parts2 = run.over(lines, slice -> {
                            casper.runtime.state.Log part2 = new casper.runtime.state.Log();
                            double totalPart = -0.0;
                            boolean totalSeen = false;
                            for (String lineIn; (lineIn = slice.nextLine()) != null; ) {
                                part2.elements++;
                                String[] itemIn = casper.runtime.state.Split.only(lineIn, '|', 0b110010L);
                                int partIn = Integer.parseInt(itemIn[1]);
                                if (partsIn.contains(partIn)) {
                                    long parseLong = Long.parseLong(itemIn[4]);
                                    Integer itemIn2 = ordersIn.get(partIn);
                                    if (itemIn2 == null) throw new casper.runtime.GuardFailed("a value is null");
                                    Long itemIn3 = quantitiesIn.get(partIn);
                                    if (itemIn3 == null) throw new casper.runtime.GuardFailed("a value is null");
                                    if (5L * parseLong * (long) itemIn2.intValue() < itemIn3.longValue()) {
                                        totalPart += Double.parseDouble(itemIn[5]);
                                        totalSeen = true;
                                    }
                                }
                            }
                            return part2.add(totalPart).add(totalSeen);
                        });
                        for (casper.runtime.state.Log part2 : parts2) {
                            double totalPart = part2.nextDouble();
                            if (part2.nextBoolean()) {
                                totalOut += totalPart;
                            }
                        }
                    } catch (Throwable failure) {
                        casper.runtime.Casper.abandon("TpchQ17.run.3", failure);
                        break planned;
                    }
                    total = totalOut;
                    run.committed();
                    break translated;
                }
                // The original loop follows. It runs on small inputs, and whenever the plan gives up.
            // casper: end
            while ((line = in.readLine()) != null) {
                String[] item = line.split("\\|");
                int part = Integer.parseInt(item[1]);
                if (parts.contains(part) && 5 * Long.parseLong(item[4]) * orders.get(part) < quantities.get(part)) {
                    total += Double.parseDouble(item[5]);
                }
            }
            /* casper: begin TpchQ17.run.3 */ } /* casper: end */
        }
        return total / 7;
    }

    public static boolean wanted(String[] part) {
        return part[3].equals("Brand#23") && part[6].equals("MED BOX");
    }
}
