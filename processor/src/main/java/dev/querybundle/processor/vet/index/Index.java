package dev.querybundle.processor.vet.index;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.diff.plan.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An index that a query could use.
 *
 * @param terms its columns, in order
 */
record Index(Relation table, List<Term> terms) {
  /** The operators of PostgreSQL that only an inverted index serves. */
  static final Set<String> CONTAINMENT = Set.of("@>", "&&", "@@", "?", "?|", "?&");

  /**
   * A column, or an expression of one, and how it is compared.
   *
   * @param sql as an index's definition would have it
   * @param operator {@code =}, {@code >} for any range, or one of {@link #CONTAINMENT}
   */
  record Term(String column, String sql, String operator) {}

  /** An identifier, in quotes only where the database needs them. */
  static String identifier(Dialect dialect, String name) {
    String key = Names.key(dialect, name);
    return Quoting.name(key).equals(key) ? name : Names.quoted(name);
  }

  String columns() {
    return terms.stream().map(Term::sql).collect(Collectors.joining(", "));
  }

  /** The plainest query that this index would serve. */
  Probe lookup(Dialect dialect) {
    List<String> conditions = new ArrayList<>();
    List<Probe.Input> inputs = new ArrayList<>();
    for (Term term : terms) {
      inputs.add(new Probe.Input("p" + inputs.size(), null, false, false));
      conditions.add(term.sql() + " " + term.operator() + " $" + inputs.size());
    }
    String sql =
        "SELECT 1 FROM %s%s WHERE %s"
            .formatted(
                schema(dialect),
                identifier(dialect, table.name()),
                String.join(" AND ", conditions));
    return new Probe("lookup", List.of(sql), inputs, null);
  }

  /** The statement that makes it, under PostgreSQL's usual name with this suffix. */
  String create(Dialect dialect, String suffix) {
    String stem =
        table.name()
            + terms.stream().map(term -> "_" + term.column()).collect(Collectors.joining());
    // PostgreSQL would cut the end off a long name.
    String ending = "_idx" + suffix;
    String fitted = Names.truncated(ending + stem).substring(ending.length());
    String name = identifier(dialect, fitted + ending);
    String on = identifier(dialect, table.name());
    String method = CONTAINMENT.contains(terms.get(0).operator()) ? " USING gin" : "";
    return switch (dialect) {
      case SQLITE -> "CREATE INDEX %s%s ON %s (%s)".formatted(schema(dialect), name, on, columns());
      case POSTGRESQL ->
          "CREATE INDEX %s ON %s%s%s (%s)".formatted(name, schema(dialect), on, method, columns());
    };
  }

  private String schema(Dialect dialect) {
    return table.schema().isEmpty() ? "" : identifier(dialect, table.schema()) + ".";
  }
}
