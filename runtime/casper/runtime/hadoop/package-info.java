/**
 * The adapter for Hadoop. It runs each job as one MapReduce job, whose inputs and reports pass through a folder.
 */
package casper.runtime.hadoop;
