package dev.querybundle.processor.syntax;

/** Thrown for SQL that nests so deeply that following it could overflow the stack. */
public final class TooDeepException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int offset;

  /** The message is the limit that was passed, such as "200 levels". */
  public TooDeepException(String limit, int offset) {
    super(limit, null, false, false);
    this.offset = offset;
  }

  public int offset() {
    return offset;
  }
}
