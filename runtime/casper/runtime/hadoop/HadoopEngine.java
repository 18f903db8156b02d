package casper.runtime.hadoop;

import casper.runtime.job.Job;
import casper.runtime.job.Scratch;
import casper.runtime.ship.ShippingEngine;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.SequenceFile;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Counters;
import org.apache.hadoop.mapreduce.TaskCounter;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;
import org.slf4j.LoggerFactory;

/** Runs each pass as one MapReduce job, with one map task per slice. */
public final class HadoopEngine extends ShippingEngine {
    /** The job's folder: the runner, its inputs, the marks of early exits, and the output. */
    static final String FOLDER = "casper.folder";

    static final String SLICES = "casper.slices";

    private static final String VERBOSITY = "slf4j.internal.verbosity";
    private static final int CLUSTER_CORES = 8;
    private static final TaskCounter[] TRACED = {
        TaskCounter.MAP_INPUT_RECORDS, TaskCounter.COMBINE_INPUT_RECORDS, TaskCounter.REDUCE_INPUT_RECORDS
    };

    private Configuration base;

    @Override
    public void start() {
        if (base != null) {
            return;
        }
        startLoggerQuietly();
        Configuration conf = new JobConf();
        if (System.getProperty("mapreduce.framework.name", conf.get("mapreduce.framework.name")).equals("local")) {
            conf.setInt("mapreduce.client.completion.pollinterval", 5);
            conf.setInt("mapreduce.task.io.sort.mb", 1);
            conf.setInt("mapreduce.local.map.tasks.maximum", Runtime.getRuntime().availableProcessors());
            conf.setClass("fs.file.impl", DirectFileSystem.class, FileSystem.class);
            conf.setBoolean("fs.file.impl.disable.cache", true);
        }
        conf.setBoolean("mapreduce.client.genericoptionsparser.used", true);
        for (String name : System.getProperties().stringPropertyNames()) {
            if (name.matches("(mapreduce|yarn|fs|dfs)\\..*")) {
                conf.set(name, System.getProperty(name));
            }
        }
        base = conf;
    }

    /** With no logger on the class path, SLF4J would say so. It reads its setting once. */
    private static void startLoggerQuietly() {
        if (System.getProperties().putIfAbsent(VERBOSITY, "ERROR") == null) {
            try {
                LoggerFactory.getILoggerFactory();
            } finally {
                System.clearProperty(VERBOSITY);
            }
        }
    }

    @Override
    public boolean embedded() {
        return base.get("mapreduce.framework.name").equals("local");
    }

    @Override
    public int parallelism() {
        return embedded() ? Runtime.getRuntime().availableProcessors()
                : Integer.getInteger("casper.cluster.cores", CLUSTER_CORES);
    }

    @Override
    public void run(Job job) throws IOException, InterruptedException, ClassNotFoundException {
        Configuration conf = new Configuration(base);
        File scratch = embedded() ? Scratch.folder("hadoop") : null;
        Path folder;
        if (scratch != null) {
            conf.set("hadoop.tmp.dir", new File(scratch, "tmp").getPath());
            conf.set("mapreduce.jobtracker.staging.root.dir", new File(scratch, "staging").toURI().toString());
            folder = new Path(new File(scratch, "job").toURI());
        } else {
            folder = new Path(FileSystem.get(conf).getHomeDirectory(), ".casper-" + UUID.randomUUID());
        }
        FileSystem files = folder.getFileSystem(conf);
        try {
            write(job, files, folder);
            submit(job, conf, folder);
            read(job, conf, files, new Path(folder, "out"));
        } finally {
            if (scratch != null) {
                Scratch.delete(scratch);
            } else {
                files.delete(folder, true);
            }
        }
    }

    private static void write(Job job, FileSystem files, Path folder) throws IOException {
        files.mkdirs(new Path(folder, "exits"));
        try (ObjectOutputStream out = new ObjectOutputStream(files.create(new Path(folder, "runner")))) {
            out.writeObject(job.shuffle() == null ? job.runner() : job.shuffle());
        }
        for (Map.Entry<String, byte[]> input : job.inputs().entrySet()) {
            try (OutputStream out = files.create(new Path(folder, input.getKey()))) {
                out.write(input.getValue());
            }
        }
    }

    private void submit(Job job, Configuration conf, Path folder)
            throws IOException, InterruptedException, ClassNotFoundException {
        conf.set(FOLDER, folder.toString());
        conf.setInt(SLICES, job.tasks());
        if (!embedded()) {
            conf.setStrings("tmpjars", job.jars().stream().map(jar -> jar.toURI().toString()).toArray(String[]::new));
        }
        try (org.apache.hadoop.mapreduce.Job mapReduce =
                org.apache.hadoop.mapreduce.Job.getInstance(conf, job.name())) {
            mapReduce.setInputFormatClass(SliceInput.class);
            if (job.shuffle() == null) {
                mapReduce.setMapperClass(SliceMapper.class);
                mapReduce.setCombinerClass(UpToExit.class);
                mapReduce.setReducerClass(UpToExit.class);
                mapReduce.setNumReduceTasks(1);
            } else {
                mapReduce.setMapperClass(BucketMapper.class);
                mapReduce.setReducerClass(BucketReducer.class);
                mapReduce.setNumReduceTasks(Math.min(parallelism(), job.tasks()));
            }
            mapReduce.setOutputKeyClass(IntWritable.class);
            mapReduce.setOutputValueClass(BytesWritable.class);
            mapReduce.setOutputFormatClass(SequenceFileOutputFormat.class);
            SequenceFileOutputFormat.setOutputPath(mapReduce, new Path(folder, "out"));
            if (!mapReduce.waitForCompletion(false)) {
                throw new IOException(mapReduce.getJobID() + " ended as " + mapReduce.getJobState());
            }
            Counters counters = mapReduce.getCounters();
            for (TaskCounter counter : TRACED) {
                job.count(counter.name(), counters == null ? 0 : counters.findCounter(counter).getValue());
            }
        }
    }

    private static void read(Job job, Configuration conf, FileSystem files, Path output) throws IOException {
        IntWritable slice = new IntWritable();
        BytesWritable report = new BytesWritable();
        for (FileStatus file : files.listStatus(output, path -> path.getName().startsWith("part-"))) {
            try (SequenceFile.Reader reader = new SequenceFile.Reader(conf, SequenceFile.Reader.file(file.getPath()))) {
                while (reader.next(slice, report)) {
                    job.deliver(report.copyBytes());
                }
            }
        }
    }
}
