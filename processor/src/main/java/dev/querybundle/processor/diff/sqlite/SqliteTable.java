package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A SQLite table. A virtual one has no columns here, and its module as its options.
 *
 * @param rowidAlias its INTEGER PRIMARY KEY column, or empty
 */
record SqliteTable(
    String name,
    Tokens definition,
    List<Column> columns,
    List<Tokens> constraints,
    Tokens options,
    String rowidAlias) {

  /** A column, whose definition starts with its name. */
  record Column(
      String name,
      Tokens definition,
      String type,
      Affinity affinity,
      boolean notNull,
      boolean hasDefault,
      boolean generated) {
    String canonical(Set<String> names) {
      return name + '\0' + CreateText.canonical(definition.from(1), names);
    }

    /**
     * Whether ADD COLUMN takes it. SQLite objects only if there are rows, so a trial cannot tell.
     */
    boolean canBeAdded() {
      boolean computed =
          IntStream.range(1, definition.size())
              .anyMatch(
                  i ->
                      CreateText.startsDefault(definition, i - 1)
                          && definition.at(i, "(|CURRENT_TIME|CURRENT_DATE|CURRENT_TIMESTAMP"));
      return !computed
          && !(notNull && !hasDefault)
          && !(hasDefault && definition.contain("REFERENCES"))
          && !definition.contain("PRIMARY|UNIQUE|STORED");
    }
  }

  Name id() {
    return new Name(Name.Kind.TABLE, "", "", name);
  }

  boolean isVirtual() {
    return columns.isEmpty();
  }

  /** The table or view whose text this indexes, if it is a full-text table that keeps none. */
  Optional<String> externalContent() {
    int content = isVirtual() && options.at(1, "fts4|fts5") ? options.indexOf("content", "=") : -1;
    return Optional.of(options.name(content + 2)).filter(table -> content >= 0 && !table.isEmpty());
  }

  boolean hasRowid() {
    return !options.contain("WITHOUT");
  }

  Optional<Column> column(String wanted) {
    return columns.stream()
        .filter(column -> Names.same(Dialect.SQLITE, column.name(), wanted))
        .findFirst();
  }

  /** Whether a foreign key of this table refers to the other. */
  boolean refersTo(SqliteTable other) {
    return IntStream.range(1, definition.size())
        .anyMatch(i -> definition.at(i - 1, "REFERENCES") && other.isNamedBy(definition.get(i)));
  }

  private boolean isNamedBy(Token token) {
    return Names.same(Dialect.SQLITE, token.content(), name);
  }

  /** All but the columns, without layout. */
  String frame(Set<String> names) {
    return name
        + constraints.stream()
            .map(constraint -> CreateText.canonical(constraint, names))
            .sorted()
            .toList()
        + CreateText.canonical(options, names);
  }

  String canonical(Set<String> names) {
    return frame(names) + columns.stream().map(column -> column.canonical(names)).toList();
  }

  /** The CREATE statement under another name, which a CHECK's {@code table.column} must use too. */
  String createAs(String other) {
    StringBuilder sql = new StringBuilder();
    int copied = 0;
    for (int i = 2; i + 1 < definition.size(); i++) {
      if (i == 2 || (isNamedBy(definition.get(i)) && definition.at(i + 1, "."))) {
        sql.append(definition.sql(), copied, definition.get(i).start());
        sql.append(Quoting.name(other));
        copied = definition.get(i).end();
      }
    }
    return sql.append(definition.text().substring(copied)).toString();
  }

  /** The CREATE statement, laid out afresh if ADD COLUMN has left several columns on a line. */
  String readable() {
    List<Tokens> items =
        Stream.concat(columns.stream().map(Column::definition), constraints.stream()).toList();
    boolean crowded =
        items.stream().anyMatch(item -> definition.sql().startsWith(", ", item.get(0).start() - 2));
    if (!crowded) {
      return definition.text();
    }
    String body = items.stream().map(Tokens::text).collect(Collectors.joining(",\n  "));
    return ("CREATE TABLE " + Quoting.name(name) + " (\n  " + body + "\n) " + options.text())
        .strip();
  }
}
