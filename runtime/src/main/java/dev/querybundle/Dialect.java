package dev.querybundle;

import java.util.Locale;

/** A database that QueryBundle checks against and runs on. More may be added. */
public enum Dialect {
  /** SQLite, through sqlite-jdbc. */
  SQLITE,
  /** PostgreSQL, through pgjdbc. */
  POSTGRESQL;

  /** Returns the name that bundles and paths use: {@code sqlite} or {@code postgresql}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
