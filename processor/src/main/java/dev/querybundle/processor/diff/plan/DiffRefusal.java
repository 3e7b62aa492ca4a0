package dev.querybundle.processor.diff.plan;

/** No migration can be written as asked. The message says why, and what to state instead. */
public final class DiffRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DiffRefusal(String message) {
    super(message);
  }
}
