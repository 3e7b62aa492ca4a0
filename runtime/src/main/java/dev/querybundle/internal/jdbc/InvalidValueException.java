package dev.querybundle.internal.jdbc;

/**
 * A value that an engine cannot hold, or a stored one that is not of its column's type. The
 * message, which never quotes the value, says what was expected of a parameter, or what was found
 * in a column.
 */
public final class InvalidValueException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String description;

  public InvalidValueException(String description) {
    super(description, null, false, false);
    this.description = description;
  }

  public static InvalidValueException nullFound() {
    return new InvalidValueException("null");
  }

  public String description() {
    return description;
  }
}
