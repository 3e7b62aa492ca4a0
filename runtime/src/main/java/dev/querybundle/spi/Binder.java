package dev.querybundle.spi;

/**
 * Hands a call's values to the runtime.
 *
 * @param <P> what holds the values
 */
@FunctionalInterface
public interface Binder<P> {
  void bind(P params, Arguments arguments);
}
