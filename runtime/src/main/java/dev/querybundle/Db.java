package dev.querybundle;

/** A database that queries run on. */
public interface Db extends AutoCloseable {
  @Override
  void close();
}
