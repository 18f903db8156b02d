/**
 * Reads the class files of the code that a task can reach. {@code TaskCode} decides from them whether the task could
 * tell a worker's copies from the originals, and {@code ProgramLoader} loads a worker's classes without running their
 * initialisers again. The description of {@code ship} says why no library does this.
 */
package casper.runtime.bytecode;
