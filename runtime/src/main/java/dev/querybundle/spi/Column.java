package dev.querybundle.spi;

/**
 * A column of a query's result. Generated code uses the factories, never the constructor.
 *
 * @param name the JSON key, and the label looked for when columns are found by name
 * @param guaranteed whether SQLite itself ensures the stored type, so that no read need check it
 */
public record Column(String name, Type type, boolean nullable, boolean guaranteed) {
  public static Column of(String name, Type type) {
    return new Column(name, type, false, false);
  }

  public static Column nullable(String name, Type type) {
    return new Column(name, type, true, false);
  }

  public Column guaranteedBySqlite() {
    return new Column(name, type, nullable, true);
  }
}
