package dev.querybundle.processor.engine.postgres;

import dev.querybundle.TestDatabases;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What an engine said of a probe, in forms that are easy to assert on. */
record Checked(Probe probe, Checker.Verdict verdict, List<Checker.Accepted> accepted) {
  static PostgresServer server() {
    return PostgresServer.named(TestDatabases.postgres().url("postgres"));
  }

  static Checker open(PostgresServer server, String schema) {
    Report report = new Report();
    return server
        .open(List.of(SchemaScript.of("schema.sql", schema)), report)
        .orElseThrow(
            () -> new AssertionError(report.problems().stream().map(Problem::render).toList()));
  }

  /**
   * Checks statements, parted by {@code ;;}, with a declared kind or {@code -} for each parameter.
   */
  static Checked of(Checker engine, String sql, String declared) {
    List<String> kinds = declared == null ? List.of() : List.of(declared.split(" ", -1));
    int count =
        Pattern.compile("\\$(\\d+)")
            .matcher(sql)
            .results()
            .mapToInt(found -> Integer.parseInt(found.group(1)))
            .max()
            .orElse(0);
    List<Probe.Input> inputs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Kind kind = i >= kinds.size() || kinds.get(i).equals("-") ? null : Kind.valueOf(kinds.get(i));
      inputs.add(new Probe.Input("p" + (i + 1), kind, false, false));
    }
    Probe probe = new Probe("query", List.of(sql.split(";; ", -1)), inputs, null);
    List<Checker.Accepted> accepted = new ArrayList<>();
    return new Checked(probe, engine.check(probe, accepted::add), accepted);
  }

  static Checked of(Checker engine, String sql) {
    return of(engine, sql, null);
  }

  List<String> problems() {
    return verdict.findings().stream()
        .map(
            finding ->
                finding.message().code() + " " + finding.message().format(finding.arguments()))
        .toList();
  }

  /** The statement's text from the first finding's place on. */
  String pointedAt() {
    Finding first = verdict.findings().get(0);
    return probe.statements().get(first.statement()).substring(first.offset());
  }

  /** The parameters' type names, with {@code -} for one that is missing. */
  String parameters() {
    return IntStream.range(0, probe.parameters().size())
        .mapToObj(verdict.parameterTypes()::get)
        .map(type -> type == null ? "-" : type.name())
        .collect(Collectors.joining(" "));
  }

  List<SqlType> columnTypes() {
    return accepted.get(accepted.size() - 1).columnTypes();
  }

  String columns() {
    return columnTypes().stream().map(SqlType::name).collect(Collectors.joining(" "));
  }
}
