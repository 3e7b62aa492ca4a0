package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.syntax.Names;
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
    CreateText definition,
    List<Column> columns,
    List<CreateText> constraints,
    CreateText options,
    String rowidAlias) {

  /** A column, whose definition starts with its name. */
  record Column(
      String name,
      CreateText definition,
      String type,
      Affinity affinity,
      boolean notNull,
      boolean hasDefault,
      boolean generated) {
    String canonical(Set<String> names) {
      return name + '\0' + definition.from(1).canonical(names);
    }

    /**
     * Whether ADD COLUMN takes it. SQLite objects only if there are rows, so a trial cannot tell.
     */
    boolean canBeAdded() {
      List<Token> tokens = definition.tokens();
      boolean computed =
          IntStream.range(1, tokens.size())
              .filter(i -> definition.startsDefault(i - 1))
              .mapToObj(tokens::get)
              .anyMatch(
                  value -> value.isAny("(", "CURRENT_TIME", "CURRENT_DATE", "CURRENT_TIMESTAMP"));
      return !computed
          && !(notNull && !hasDefault)
          && !(hasDefault && definition.has("REFERENCES"))
          && Stream.of("PRIMARY", "UNIQUE", "STORED").noneMatch(definition::has);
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
    List<Token> tokens = options.tokens();
    return IntStream.range(4, tokens.size())
        .filter(i -> isVirtual() && tokens.get(1).isAny("fts4", "fts5"))
        .filter(i -> tokens.get(i - 2).is("content") && tokens.get(i - 1).is("="))
        .mapToObj(tokens::get)
        .filter(token -> token.kind() != Token.Kind.SYMBOL)
        .map(CreateText::nameIn)
        .filter(content -> !content.isEmpty())
        .findFirst();
  }

  boolean hasRowid() {
    return !options.has("WITHOUT");
  }

  Optional<Column> column(String wanted) {
    return columns.stream()
        .filter(column -> Names.lower(column.name()).equals(Names.lower(wanted)))
        .findFirst();
  }

  /** Whether a foreign key of this table refers to the other. */
  boolean refersTo(SqliteTable other) {
    List<Token> tokens = definition.tokens();
    return IntStream.range(1, tokens.size())
        .anyMatch(i -> tokens.get(i - 1).is("REFERENCES") && other.isNamedBy(tokens.get(i)));
  }

  private boolean isNamedBy(Token token) {
    return Names.lower(CreateText.nameIn(token)).equals(Names.lower(name));
  }

  /** All but the columns, without layout. */
  String frame(Set<String> names) {
    return name
        + constraints.stream().map(constraint -> constraint.canonical(names)).sorted().toList()
        + options.canonical(names);
  }

  String canonical(Set<String> names) {
    return frame(names) + columns.stream().map(column -> column.canonical(names)).toList();
  }

  /** The CREATE statement under another name, which a CHECK's {@code table.column} must use too. */
  String createAs(String other) {
    StringBuilder sql = new StringBuilder();
    List<Token> tokens = definition.tokens();
    int copied = 0;
    for (int i = 2; i + 1 < tokens.size(); i++) {
      if (i == 2 || (isNamedBy(tokens.get(i)) && tokens.get(i + 1).is("."))) {
        sql.append(definition.source(), copied, tokens.get(i).start());
        sql.append(Quoting.name(other));
        copied = tokens.get(i).end();
      }
    }
    return sql.append(definition.sql().substring(copied)).toString();
  }

  /** The CREATE statement, laid out afresh if ADD COLUMN has left several columns on a line. */
  String readable() {
    List<CreateText> items =
        Stream.concat(columns.stream().map(Column::definition), constraints.stream()).toList();
    boolean crowded =
        items.stream()
            .anyMatch(
                item -> definition.source().startsWith(", ", item.tokens().get(0).start() - 2));
    if (!crowded) {
      return definition.sql();
    }
    String body = items.stream().map(CreateText::sql).collect(Collectors.joining(",\n  "));
    return ("CREATE TABLE " + Quoting.name(name) + " (\n  " + body + "\n) " + options.sql())
        .strip();
  }
}
