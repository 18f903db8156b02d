package rivals;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The TPC-H queries in Spark SQL, over the same files. A schema ends at the last column that a query reads. */
public final class Sql {
    private static final Map<String, String> SCHEMAS = Map.of(
            "lineitem", """
                l_orderkey long, l_partkey int, l_suppkey int, l_linenumber int, l_quantity long, l_extendedprice double,
                l_discount double, l_tax double, l_returnflag string, l_linestatus string, l_shipdate string""",
            "supplier", "s_suppkey int, s_name string",
            "part", "p_partkey int, p_name string, p_mfgr string, p_brand string, p_type string, p_size int, p_container string");

    private Sql() {}

    private static List<Row> query(Path tables, String text) {
        SparkSession session = SparkSession.builder().config(Sparks.spark().getConf()).getOrCreate();
        SCHEMAS.forEach((name, schema) -> {
            if (text.contains(" " + name)) {
                session.read().option("sep", "|").schema(schema).csv(tables.resolve(name + ".tbl").toString())
                        .createOrReplaceTempView(name);
            }
        });
        return session.sql(text).collectAsList();
    }

    public static Map<String, double[]> tpchQ1(Path tables) {
        Map<String, double[]> groups = new HashMap<>();
        for (Row row : query(tables, """
                select l_returnflag, l_linestatus, sum(l_quantity), sum(l_extendedprice),
                    sum(l_extendedprice * (1 - l_discount)), sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)),
                    sum(l_discount), count(*)
                from lineitem where l_shipdate <= '1998-09-02' group by l_returnflag, l_linestatus""")) {
            groups.put(row.getString(0) + row.getString(1),
                    IntStream.range(2, 8).mapToDouble(i -> ((Number) row.get(i)).doubleValue()).toArray());
        }
        return groups;
    }

    public static double tpchQ6(Path tables) {
        return query(tables, """
                select sum(l_extendedprice * l_discount) from lineitem
                where l_shipdate >= '1994-01-01' and l_shipdate < '1995-01-01'
                    and l_discount between 0.05d and 0.07d and l_quantity < 24""").get(0).getDouble(0);
    }

    public static Map<String, Long> tpchQ15(Path tables) {
        Map<String, Long> top = new HashMap<>();
        query(tables, """
                with revenue as (
                    select l_suppkey, sum(cast(l_extendedprice * (1 - l_discount) * 10000 + 0.5d as long)) as total
                    from lineitem where l_shipdate >= '1996-01-01' and l_shipdate < '1996-04-01' group by l_suppkey)
                select s_name, total from supplier, revenue
                where s_suppkey = l_suppkey and total = (select max(total) from revenue)""")
                .forEach(row -> top.put(row.getString(0), row.getLong(1)));
        return top;
    }

    public static double tpchQ17(Path tables) {
        return query(tables, """
                select coalesce(sum(l_extendedprice), 0d) / 7 from lineitem, part
                where p_partkey = l_partkey and p_brand = 'Brand#23' and p_container = 'MED BOX'
                    and 5 * l_quantity < (select avg(l_quantity) from lineitem where l_partkey = p_partkey)""")
                .get(0).getDouble(0);
    }
}
