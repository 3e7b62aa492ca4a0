package dev.querybundle.spi;

/** Stands for the parameters of a query that has none. */
public enum NoParams {
  INSTANCE;

  /** The {@link Binder} for it. */
  public void bind(Arguments unused) {}
}
