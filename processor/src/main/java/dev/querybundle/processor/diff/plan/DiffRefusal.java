package dev.querybundle.processor.diff.plan;

/** No migration can be written as asked. The message says why, and what to state instead. */
public final class DiffRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean misstated;

  public DiffRefusal(String message) {
    this(message, false);
  }

  private DiffRefusal(String message, boolean misstated) {
    super(message);
    this.misstated = misstated;
  }

  static DiffRefusal misstated(String message) {
    return new DiffRefusal(message, true);
  }

  /** Whether what the author stated is wrong, rather than not enough. */
  public boolean isMisstated() {
    return misstated;
  }
}
