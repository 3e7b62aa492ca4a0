package dev.querybundle.processor.vet;

import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One variant of a released query, asked of today's schema as the released code sends and reads it.
 */
final class ReleasedVariant {
  /** Why the variant would fail. */
  record Break(Message message, List<String> arguments) {
    static Break of(Message message, String... arguments) {
      return new Break(message, List.of(arguments));
    }
  }

  private final Query query;
  private final Answer released;
  private final Analyzer today;
  private final List<String> statements;
  private final List<Probe.Input> inputs;
  private final ChangedColumns changed;

  ReleasedVariant(
      Query query, Answer released, boolean starsExpanded, Analyzer today, ChangedColumns changed) {
    this.query = query;
    this.released = released;
    this.today = today;
    this.changed = changed;
    // The build may have inferred that a parameter takes null after it last asked.
    this.inputs =
        released.probe().parameters().stream()
            .map(
                input ->
                    new Probe.Input(
                        input.name(),
                        input.declared(),
                        input.nullable()
                            || parameter(query, input.name())
                                .filter(Parameter::isNullable)
                                .isPresent(),
                        input.list(),
                        input.itemsPresent()))
            .toList();
    List<StringBuilder> texts =
        released.probe().statements().stream().map(StringBuilder::new).toList();
    released.analysis().stars().stream()
        .filter(star -> starsExpanded)
        .sorted(Comparator.comparingInt(Analysis.Star::start).reversed())
        .forEach(
            star ->
                texts
                    .get(star.statement())
                    .replace(star.start(), star.end(), " " + star.columns() + " "));
    this.statements = texts.stream().map(StringBuilder::toString).toList();
  }

  List<Break> breaks() {
    Analysis now = ask(statements, inputs);
    if (now.isRefused()) {
      return now.findings().stream()
          .filter(finding -> finding.message().isError())
          .map(ReleasedVariant::refusal)
          .toList();
    }
    List<Break> breaks = new ArrayList<>(ofLiteralNulls());
    for (int i = 0; i < now.parameters().size(); i++) {
      ofParameter(i, now.parameters().get(i)).ifPresent(breaks::add);
    }
    Plan plan =
        query.plans().stream()
            .filter(each -> each.dialect() == released.dialect())
            .findFirst()
            .orElseThrow();
    for (int i = 0; i < query.columns().size(); i++) {
      Column read = query.columns().get(i);
      List<Analysis.Output> before = released.analysis().columns();
      boolean byName = plan.positions().isEmpty();
      int was = byName ? indexOf(read.name(), before) : plan.positions().get(i);
      int is = byName ? indexOf(read.name(), now.columns()) : was;
      if (was < 0) {
        continue;
      }
      if (is < 0 || is >= now.columns().size()) {
        breaks.add(Break.of(Message.RELEASED_COLUMN_GONE, read.name()));
      } else {
        compare(read.name(), read, before.get(was), now.columns().get(is), breaks);
      }
    }
    return breaks;
  }

  private Analysis ask(List<String> sql, List<Probe.Input> parameters) {
    Probe probe = released.probe();
    return today.analyze(
        new Probe(probe.query(), sql, parameters, null, probe.detail(), probe.describesJson()));
  }

  private static Break refusal(Finding finding) {
    List<String> arguments = finding.arguments();
    return switch (finding.message()) {
      case REQUIRED_COLUMN ->
          Break.of(
              Message.RELEASED_WRITE_LACKS,
              "leaves out",
              arguments.get(1) + "." + arguments.get(0));
      case NULL_INTO_NOT_NULL ->
          Break.of(Message.RELEASED_WRITE_LACKS, "may store null in", arguments.get(1));
      // The build's remedy is to edit the SQL, which cannot be done to a release.
      default ->
          Break.of(
              Message.RELEASED_QUERY_REFUSED,
              finding.message().format(arguments).split("; ", 2)[0]);
    };
  }

  /** Inference follows only parameters to the columns that they fill, so each NULL becomes one. */
  private List<Break> ofLiteralNulls() {
    List<Probe.Input> withNulls = new ArrayList<>(inputs);
    List<String> sql =
        rewritten(
            (tokens, i) -> {
              if (!tokens.at(i, "NULL") || !tokens.get(i - 1).isAny("=", "(", ",")) {
                return tokens.get(i).text();
              }
              withNulls.add(new Probe.Input("null" + withNulls.size(), null, true, false));
              return "$" + withNulls.size();
            });
    if (sql.equals(statements) || !released.analysis().effects().contains(Effect.WRITE)) {
      return List.of();
    }
    return ask(sql, withNulls).findings().stream()
        .filter(finding -> finding.message() == Message.NULL_INTO_NOT_NULL)
        .filter(finding -> changed.becameNotNull(finding.arguments().get(1)))
        .map(ReleasedVariant::refusal)
        .toList();
  }

  private Optional<Break> ofParameter(int index, Analysis.Use use) {
    String name = inputs.get(index).name();
    SqlType was = released.analysis().parameters().get(index).type();
    SqlType is = use.type();
    if (was == null || is == null || was.equals(is)) {
      return Optional.empty();
    }
    Optional<Parameter> sent = parameter(query, name);
    if (!TypeChanges.takes(
            sent.map(Parameter::type).orElse(was.type()), was, is, !use.storedIn().isEmpty())
        || isRefusedAs(index, was)) {
      return Optional.of(
          Break.of(
              Message.RELEASED_TYPE_CHANGED,
              "@" + name,
              TypeChanges.nameOf(was),
              TypeChanges.nameOf(is)));
    }
    List<Object> allowed = sent.map(Parameter::allowed).orElse(List.of());
    return was.type().scalar().labels().stream()
        .filter(label -> allowed.isEmpty() || allowed.contains(label))
        .filter(is.type().scalar()::refuses)
        .findFirst()
        .map(
            label ->
                Break.of(
                    Message.RELEASED_QUERY_REFUSED,
                    "@%s may be \"%s\", which is no longer a label of %s"
                        .formatted(name, label, is.name())));
  }

  /** The release sends a built-in type by name, and PostgreSQL compares no text with an enum. */
  private boolean isRefusedAs(int index, SqlType type) {
    if (!SqlType.isReportedBy(released.dialect()) || type.isEnum()) {
      return false;
    }
    String marker = "$" + (index + 1);
    List<String> sql =
        rewritten(
            (tokens, i) ->
                tokens.get(i).text().equals(marker)
                    ? "(" + marker + "::" + type.name() + ")"
                    : tokens.get(i).text());
    return ask(sql, inputs).isRefused();
  }

  private List<String> rewritten(BiFunction<Tokens, Integer, String> replacement) {
    List<String> all = new ArrayList<>();
    for (String statement : statements) {
      Tokens tokens = Tokens.of(statement, released.dialect());
      StringBuilder sql = new StringBuilder(statement);
      for (int i = tokens.size() - 1; i > 0; i--) {
        sql.replace(tokens.get(i).start(), tokens.get(i).end(), replacement.apply(tokens, i));
      }
      all.add(sql.toString());
    }
    return all;
  }

  private void compare(
      String name, Column read, Analysis.Output was, Analysis.Output is, List<Break> breaks) {
    // The release may know more than the flat answer, as of a child's column, or have declared it.
    if (!read.nullable()
        && is.nullable()
        && (!was.nullable() || is.origins().stream().anyMatch(changed::becameNullable))) {
      breaks.add(Break.of(Message.RELEASED_COLUMN_NULLABLE, name));
    }
    JsonShape shape = read.type().shape();
    if (shape != null && was.json() != null && is.json() != null) {
      List<Analysis.Output> before = was.json().members();
      List<Analysis.Output> now = is.json().members();
      for (Column member : shape.members()) {
        int from = was.json().list() ? 0 : indexOf(member.name(), before);
        int to = was.json().list() ? 0 : indexOf(member.name(), now);
        if (from >= 0 && from < before.size() && to >= 0 && to < now.size()) {
          String path = was.json().list() ? name : name + "." + member.name();
          compare(path, member, before.get(from), now.get(to), breaks);
        }
      }
    }
    if (was.type() == null || is.type() == null || was.type().equals(is.type())) {
      return;
    }
    if (!TypeChanges.reads(read.type(), was.type(), is.type())) {
      breaks.add(
          Break.of(
              Message.RELEASED_TYPE_CHANGED,
              "the column \"" + name + "\"",
              TypeChanges.nameOf(was.type()),
              TypeChanges.nameOf(is.type())));
    } else if (!returnsOnlyItsOwnRows()) {
      List<String> lacking =
          is.type().type().scalar().labels().stream()
              .filter(read.type().scalar()::refuses)
              .toList();
      if (!lacking.isEmpty()) {
        breaks.add(Break.of(Message.RELEASED_LABEL_UNKNOWN, name, String.join("\", \"", lacking)));
      }
    }
  }

  /** An INSERT of the release's own values gives back no label that the release lacks. */
  private boolean returnsOnlyItsOwnRows() {
    Tokens last = Tokens.of(statements.get(statements.size() - 1), released.dialect());
    return last.startWith("INSERT") && !last.contain("SELECT") && !last.contain("DO", "UPDATE");
  }

  private static Optional<Parameter> parameter(Query query, String name) {
    return query.parameters().stream().filter(each -> each.name().equals(name)).findFirst();
  }

  private static int indexOf(String name, List<Analysis.Output> columns) {
    return Analysis.indexOfColumn(columns.stream().map(Analysis.Output::name).toList(), name);
  }
}
