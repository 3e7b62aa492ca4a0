package dev.querybundle.processor.diff.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds, from its tokens, the tables and columns that an author's expression may read. It errs
 * towards more.
 */
final class ExpressionInputs {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Changes changes;

  ExpressionInputs(PostgresSchema from, PostgresSchema to, Changes changes) {
    this.from = from;
    this.to = to;
    this.changes = changes;
  }

  /**
   * Whether it reads only columns of its own row that stay as they are until the script's end.
   *
   * @param converted the key of the column that it converts, which it does see as it was; or empty
   */
  boolean onlyWhatStays(String sql, SchemaObject table, String converted) {
    Set<String> unsafe = new HashSet<>();
    from.ofKind(Kind.FUNCTION).forEach(f -> unsafe.add(f.bare()));
    for (SchemaObject owner : from.withAncestors(table)) {
      for (SchemaObject column : from.ownedBy(owner, Kind.COLUMN)) {
        if (!column.key().equals(converted) && !stays(column)) {
          unsafe.add(from.column(column).name().name());
        }
      }
    }
    Tokens tokens = Tokens.of(sql, Dialect.POSTGRESQL);
    for (int i = 0; i < tokens.size(); i++) {
      String name = tokens.get(i).postgresName();
      boolean qualifies = tokens.at(i + 1, ".") && !tokens.at(i + 2, "*");
      boolean wholeRow = name.equals(table.bare()) && !qualifies;
      if (wholeRow || unsafe.contains(name) || tokens.get(i).isAny("SELECT", "TABLE")) {
        return false;
      }
    }
    return true;
  }

  /** A plain column that goes for good is dropped last. */
  private boolean stays(SchemaObject column) {
    return changes.isDoomed(column)
        ? to.find(column.key()).isEmpty() && !from.column(column).isGenerated()
        : !changes.isRetyped(column);
  }

  static boolean castsTo(String sql, SchemaObject type) {
    Tokens tokens = Tokens.of(sql, Dialect.POSTGRESQL);
    return IntStream.range(1, tokens.size())
        .anyMatch(i -> tokens.at(i - 1, "::|AS") && tokens.name(i).equals(type.bare()));
  }
}
