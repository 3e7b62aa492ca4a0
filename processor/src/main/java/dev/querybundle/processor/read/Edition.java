package dev.querybundle.processor.read;

/**
 * The defaults that a bundle has chosen with {@code $edition}, as named rules. Later stages ask for
 * a rule, never for the number.
 */
public record Edition(int number) {
  public static final Edition FIRST = new Edition(1);
  public static final Edition LATEST = new Edition(2);

  /** PostgreSQL's {@code smallint} and {@code integer} are {@code int}. */
  public boolean narrowsIntegers() {
    return number > 1;
  }

  /** A parameter whose type the schema does not tell is an error, not a string. */
  public boolean refusesUnknownTypes() {
    return number > 1;
  }

  /** A parameter that is used only inside fragments is optional. */
  public boolean fragmentsMakeOptional() {
    return number > 1;
  }

  public boolean allowsEmptyLists() {
    return number > 1;
  }

  /** Values are passed one by one only where they cannot be swapped by mistake. */
  public boolean guardsAgainstSwaps() {
    return number > 1;
  }

  /** Columns that share a name, or have none, are given one. */
  public boolean namesColumns() {
    return number > 1;
  }

  /** The label {@code A+} is {@code A_PLUS}. */
  public boolean spellsOutSigns() {
    return number > 1;
  }

  /** An interval keeps its months and days, and an array its two dimensions. */
  public boolean keepsShapes() {
    return number > 1;
  }

  /** More results are proven non-null, and more parameters are seen to take null. */
  public boolean infersMore() {
    return number > 1;
  }

  /** A call that is proven to touch at most one row takes no savepoint. */
  public boolean sparesSavepoints() {
    return number > 1;
  }
}
