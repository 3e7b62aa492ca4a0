package dev.querybundle;

/**
 * Maps an application's own class to one of the bundle format's types. An implementation is public,
 * has a public constructor without parameters or is given to {@link Db#withConverter}, and is
 * thread-safe. It never sees null.
 *
 * @param <T> the application's class
 * @param <S> the stored type, such as {@code String} or {@code Long}
 */
public interface Converter<T, S> {
  /** Returns what is stored for a value. */
  S toDatabase(T value);

  /** Returns the value that was stored. */
  T fromDatabase(S stored);
}
