/**
 * What the support knows about the JDK's own classes. {@code JdkClasses} is the table of the containers and of what
 * each may be used for. The other classes find out what no public method tells, such as the capacity of a hash table or
 * the collection inside a wrapper.
 */
package casper.runtime.jdk;
