package dev.querybundle.processor.infer;

import dev.querybundle.processor.analysis.Analysis;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, a join or a result.
 *
 * @param name null if it cannot be told
 * @param sql how a select list can name it; null if it cannot
 * @param steady false if it is volatile: SQLite may compute it afresh wherever it is named
 * @param source the item of a FROM that has it, or how a select list writes it
 */
public record Field(
    @Nullable String name,
    Value value,
    Role role,
    @Nullable String sql,
    boolean steady,
    Analysis.Source source) {
  Field(@Nullable String name, Value value, Role role, boolean steady) {
    this(name, value, role, null, steady, Analysis.Source.UNKNOWN);
  }

  /** How a field counts in {@code *}. */
  public enum Role {
    SHOWN,
    HIDDEN,
    /** Stands for any number of columns, of which nothing is known. */
    GAP
  }

  public static Field of(@Nullable String name, Value value) {
    return new Field(name, value, Role.SHOWN, true);
  }

  static Field hidden(String name, Value value) {
    return new Field(name, value, Role.HIDDEN, true);
  }

  public static Field gap() {
    return new Field(null, Value.unknown(), Role.GAP, true);
  }

  public boolean isGap() {
    return role == Role.GAP;
  }

  Field named(@Nullable String newName) {
    return new Field(newName, value, role, sql, steady, source);
  }

  public Field with(Value newValue) {
    return new Field(name, newValue, role, sql, steady, source);
  }

  Field spelt(@Nullable String newSql) {
    return new Field(name, value, role, newSql, steady, source);
  }

  Field from(Analysis.Source newSource) {
    return new Field(name, value, role, sql, steady, newSource);
  }
}
