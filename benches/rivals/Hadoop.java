package rivals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.reduce.LongSumReducer;
import workloads.LogAnalysis;
import workloads.TpchQ6;

/** Three workloads as Hadoop jobs with a combiner, on all cores and without the client's long poll. */
public final class Hadoop {
    private Hadoop() {}

    abstract static class Summing extends Mapper<LongWritable, Text, Text, LongWritable> {
        private final Text key = new Text();
        private final LongWritable value = new LongWritable();

        final void emit(Context context, String name, long amount) throws IOException, InterruptedException {
            key.set(name);
            value.set(amount);
            context.write(key, value);
        }
    }

    static final class Words extends Summing {
        @Override
        protected void map(LongWritable offset, Text line, Context context) throws IOException, InterruptedException {
            for (String word : line.toString().split(" ")) {
                emit(context, word, 1);
            }
        }
    }

    static final class Requests extends Summing {
        @Override
        protected void map(LongWritable offset, Text line, Context context) throws IOException, InterruptedException {
            Matcher request = LogAnalysis.REQUEST.matcher(line.toString());
            if (request.matches() && request.group(2).equals("200")) {
                emit(context, request.group(1), Long.parseLong(request.group(3)));
            }
        }
    }

    static final class Discounts extends Summing {
        @Override
        protected void map(LongWritable offset, Text line, Context context) throws IOException, InterruptedException {
            String[] item = line.toString().split("\\|");
            if (TpchQ6.counts(item)) {
                emit(context, "revenue", Math.round(Double.parseDouble(item[5]) * Double.parseDouble(item[6]) * 10000));
            }
        }
    }

    public static Map<String, Long> wordCount(Path text) throws Exception {
        return sums(text, Words.class);
    }

    public static Map<String, Long> logAnalysis(Path log) throws Exception {
        return sums(log, Requests.class);
    }

    public static double tpchQ6(Path tables) throws Exception {
        return sums(tables.resolve("lineitem.tbl"), Discounts.class).get("revenue") / 10000.0;
    }

    private static Map<String, Long> sums(Path file, Class<? extends Summing> mapper) throws Exception {
        int cores = Runtime.getRuntime().availableProcessors();
        Path scratch = Files.createTempDirectory("hadoop");
        Configuration conf = new Configuration();
        conf.set("hadoop.tmp.dir", scratch.toString());
        conf.set("mapreduce.jobtracker.staging.root.dir", scratch.toString());
        conf.setInt("mapreduce.client.completion.pollinterval", 5);
        conf.setInt("mapreduce.local.map.tasks.maximum", cores);
        Job job = Job.getInstance(conf);
        job.setMapperClass(mapper);
        job.setCombinerClass(LongSumReducer.class);
        job.setReducerClass(LongSumReducer.class);
        job.setOutputKeyClass(Text.class);
        job.setOutputValueClass(LongWritable.class);
        FileInputFormat.addInputPath(job, new org.apache.hadoop.fs.Path(file.toUri()));
        FileInputFormat.setMaxInputSplitSize(job, Files.size(file) / cores + 1);
        FileOutputFormat.setOutputPath(job, new org.apache.hadoop.fs.Path(scratch.resolve("out").toUri()));
        if (!job.waitForCompletion(false)) {
            throw new IOException("the job failed");
        }
        Map<String, Long> sums = new HashMap<>();
        for (String line : Files.readAllLines(scratch.resolve("out/part-r-00000"))) {
            String[] pair = line.split("\t");
            sums.put(pair[0], Long.parseLong(pair[1]));
        }
        return sums;
    }
}
