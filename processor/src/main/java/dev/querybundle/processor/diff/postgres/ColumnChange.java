package dev.querybundle.processor.diff.postgres;

import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Adds one column to a table that may have rows, or alters it. */
final class ColumnChange {
  private final ColumnDetails column;
  private final boolean watched;
  private final EarlyValues early;
  private final DdlScript script;
  private final Decisions decisions;
  private final String alter;

  /**
   * Prepares a change.
   *
   * @param watched whether its table has a trigger, rule or policy
   */
  ColumnChange(
      ColumnDetails column,
      boolean watched,
      EarlyValues early,
      DdlScript script,
      Decisions decisions) {
    this.early = early;
    this.watched = watched;
    this.column = column;
    this.script = script;
    this.decisions = decisions;
    this.alter = "ALTER TABLE " + column.table() + " ALTER COLUMN " + column.quoted() + " ";
  }

  /** Adds it by this definition, which holds its default if it has one. */
  void add(String definition) throws SQLException {
    String add = "ALTER TABLE " + column.table() + " ADD COLUMN ";
    boolean plain = definition.equals(column.definition()) && column.identity().isEmpty();
    Optional<String> fill;
    if (column.isGenerated()) {
      fill = Optional.empty();
    } else if (plain && (column.notNull() || column.typeNotNull()) && !column.typeHasDefault()) {
      fill = decisions.fillRequired(column.name(), column.blank());
    } else {
      fill = decisions.fill(column.name());
    }
    if (fill.isEmpty()) {
      script.run(add + definition);
      return;
    }
    // A NOT NULL domain would refuse the column before it has its values.
    String type = column.typeNotNull() ? column.baseType() : column.type();
    script.run(add + (plain ? column.quoted() + " " + type + column.collation() : definition));
    compute(early.of(column, fill.get()));
    if (plain && column.notNull()) {
      script.run(alter + "SET NOT NULL");
    }
  }

  /**
   * Rewrites the values. Unlike an UPDATE this fires no trigger, but it is refused where the table
   * is a column's type.
   */
  private void compute(String value) throws SQLException {
    if (!script.attempt(List.of(retype() + " USING " + value))) {
      if (watched) {
        script.warn(
            "An UPDATE fills %s, so its table's triggers, rules and policies apply"
                .formatted(column.name()));
      }
      script.run("UPDATE " + column.table() + " SET " + column.quoted() + " = " + value);
      if (column.typeNotNull()) {
        script.run(retype());
      }
    }
  }

  private String retype() {
    return alter + "TYPE " + column.type() + column.collation();
  }

  /** Lets go of an expression or identity first, so that what it holds may be dropped or reused. */
  void releaseFrom(ColumnDetails old) throws SQLException {
    if (old.isGenerated() && !column.isGenerated()) {
      script.run(alter + "DROP EXPRESSION");
    }
    if (!old.identity().isEmpty() && !keepsIdentity(old, column)) {
      script.run(alter + "DROP IDENTITY");
    }
  }

  void alterFrom(ColumnDetails old, boolean retyped, boolean wasEnum) throws SQLException {
    if (retyped) {
      convertFrom(old, wasEnum);
    }
    if (column.notNull() && !old.notNull()) {
      Optional<String> fill = decisions.fillNulls(column.name());
      if (fill.isPresent()) {
        compute("coalesce(" + column.quoted() + ", " + early.of(column, fill.get()) + ")");
      }
      script.run(alter + "SET NOT NULL");
    } else if (old.notNull() && !column.notNull()) {
      script.run(alter + "DROP NOT NULL");
    }
    if (!column.identity().isEmpty() && !keepsIdentity(old, column)) {
      script.run(alter + "ADD" + column.identityClause());
    } else if (!column.identity().isEmpty() && !column.identity().equals(old.identity())) {
      script.run(alter + "SET GENERATED " + column.identity());
    }
  }

  static boolean keepsIdentity(ColumnDetails old, ColumnDetails column) {
    return !old.identity().isEmpty()
        && !column.identity().isEmpty()
        && old.identityOptions().equals(column.identityOptions());
  }

  private void convertFrom(ColumnDetails old, boolean wasEnum) throws SQLException {
    if (!Widening.keepsValues(old.baseType(), wasEnum, column.baseType())) {
      decisions.narrow(column.name(), old.baseType(), column.baseType());
    }
    Optional<String> conversion = decisions.conversion(column.name());
    if (conversion.isPresent()) {
      script.run(retype() + " USING " + early.of(column, conversion.get()));
    } else {
      // A cast to varchar(n) would cut a long value short, where the assignment refuses it.
      String type = column.type().replaceFirst("^(character varying|character)\\(\\d+\\)", "text");
      String using = retype() + " USING " + column.quoted();
      String text = type.endsWith("[]") ? "::text[]::" : "::text::";
      script.runFirst(List.of(retype(), using + "::" + type, using + text + type));
    }
  }
}
