/**
 * Sends a task and all that it reads to workers in other JVMs, and brings the parts back. {@code ShippingEngine} is the
 * way in. {@code Shipment} is the driver's side, and {@code Worker} the other.
 *
 * <p>It has a serialiser of its own, because the loop must not be able to tell a copy from its original. The program's
 * classes need not be {@code Serializable}, none of their code may run unnoticed, hash tables must keep their order,
 * and an object that comes back must be the driver's own object again. Neither Java serialization nor Kryo promises
 * that. Whatever cannot be copied exactly fails a guard.
 *
 * <p>It also has a class-file reader of its own, in {@code bytecode}. The support is copied into the user's project as
 * source, so it may add no dependency such as ASM to their build. The engines bundle such libraries only in differing
 * versions, or under private names.
 */
package casper.runtime.ship;
