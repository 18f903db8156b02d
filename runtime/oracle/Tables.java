package casper.oracle;

import casper.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The program's types, classes, methods and fields. They outlive a compilation, so they are known by name. */
final class Tables {
    private final Map<String, Integer> typeIds = new HashMap<>();
    private final List<Json> types = new ArrayList<>();

    final Table classes = new Table();
    final Table methods = new Table();
    final Table fields = new Table();

    /** The number of a type. Equal types get the same one. */
    int type(Json json) {
        if (typeIds.putIfAbsent(json.text(), types.size()) == null) {
            types.add(json);
        }
        return typeIds.get(json.text());
    }

    Json answer(List<Json> files) {
        return Json.object(
                "types", types,
                "classes", classes.rows,
                "methods", methods.rows,
                "fields", fields.rows,
                "files", files);
    }

    static final class Table {
        private final Map<String, Row> byKey = new HashMap<>();
        private final List<Row> rows = new ArrayList<>();

        Row row(String key) {
            Row row = byKey.get(key);
            if (row == null) {
                row = new Row(rows.size());
                rows.add(row);
                byKey.put(key, row);
            }
            return row;
        }
    }

    /** A row has its number before its content, since symbols refer to each other. */
    static final class Row implements Json.Writable {
        final int id;
        /** A class's methods, or those that a method overrides. */
        final Set<Integer> methods = new TreeSet<>();
        /** A class's fields. */
        final Set<Integer> fields = new TreeSet<>();

        private final List<Object> entries = new ArrayList<>();

        Row(int id) {
            this.id = id;
        }

        /** Keys and values alternate. They replace what the row held. */
        void describe(Object... described) {
            entries.clear();
            entries.addAll(Arrays.asList(described));
        }

        boolean isDescribed() {
            return !entries.isEmpty();
        }

        @Override
        public Json json() {
            return Json.object(entries.toArray());
        }
    }
}
