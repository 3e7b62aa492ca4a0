package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Checks a probe in two passes: one settles the parameters' types, one plans under them. */
final class PostgresChecker implements Checker {
  /** Over many hundreds, the planner takes minutes and gigabytes, and heeds no timeout. */
  private static final int MOST_JOINS = 200;

  private final PostgresScratch scratch;
  private final Sandbox sandbox;

  PostgresChecker(PostgresScratch scratch) throws SQLException {
    this.scratch = scratch;
    try {
      this.sandbox = new Sandbox(scratch.connection());
    } catch (CatalogReader.Failure e) {
      throw new SQLException(e.getMessage(), e);
    }
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public Catalog catalog() {
    return sandbox.loaded();
  }

  @Override
  public Verdict check(Probe probe, Consumer<Accepted> visitor) {
    List<ProbeStatement> commands = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (String statement : probe.statements()) {
      ProbeStatement command =
          ProbeStatement.of(commands.size(), statement, probe.statements().size() == 1);
      commands.add(command);
      screen(command, probe).ifPresent(findings::add);
    }
    UnrunBlocks blocks = new UnrunBlocks(commands);
    findings.addAll(blocks.staleNames());
    if (Finding.anyError(findings)) {
      return new Verdict(List.copyOf(findings), Map.of());
    }
    Map<Integer, SqlType> types = new HashMap<>();
    try {
      ParameterSolver solver = new ParameterSolver(sandbox, commands, probe.parameters());
      if (!probe.parameters().isEmpty()) {
        types.putAll(solver.solve());
      }
      List<SqlType> sent =
          IntStream.range(0, probe.parameters().size())
              .mapToObj(i -> types.getOrDefault(i, solver.natural(i)))
              .toList();
      findings.addAll(visit(commands, sent, visitor));
    } catch (ProbeRefusedException refusal) {
      findings.addAll(refusal.findings());
    } catch (CatalogReader.Failure lost) {
      String cause = String.valueOf(lost.getMessage());
      findings.add(
          Finding.of(Message.NO_POSTGRES, 0, 0, cause, "check that the server still runs"));
    }
    return new Verdict(findings.stream().map(blocks::explained).toList(), Map.copyOf(types));
  }

  private List<Finding> visit(
      List<ProbeStatement> commands, List<SqlType> types, Consumer<Accepted> visitor) {
    List<Finding> findings = new ArrayList<>();
    try {
      for (ProbeStatement command : commands) {
        try {
          Sandbox.Columns columns = sandbox.check(Slots.typed(command, types::get));
          visitor.accept(
              new Accepted(
                  command.index(), sandbox.current(), columns.names(), columns.types(), types));
        } catch (ServerException rejection) {
          findings.add(new PostgresDiagnosis(command, rejection, sandbox.current()).finding());
          if (command.check() == ProbeStatement.Check.KEEP) {
            // Later statements would only echo this failure.
            break;
          }
        }
      }
    } finally {
      sandbox.reset();
    }
    return findings;
  }

  /** What is wrong with a statement whatever the server would say. */
  private static Optional<Finding> screen(ProbeStatement command, Probe probe) {
    Tokens tokens = command.tokens();
    int start = tokens.offset(0);
    if (command.controlsTransaction()) {
      return Optional.of(command.finding(Message.TRANSACTION_CONTROL, start, tokens.heading(1)));
    }
    if (mostJoinsInOneFrom(tokens) > MOST_JOINS) {
      return Optional.of(
          command.finding(
              Message.LIMIT, start, "the number of joins in one FROM", String.valueOf(MOST_JOINS)));
    }
    if (!command.uses().isEmpty() && !command.takesParameters()) {
      int use = command.uses().get(0);
      String name = probe.parameters().get(command.parameter(use)).name();
      String remedy =
          switch (tokens.heading(1)) {
            case "SET" -> "use SELECT set_config(name, value, is_local)";
            case "NOTIFY" -> "use SELECT pg_notify(channel, payload)";
            default -> "write the value in the SQL, or use an identifier with an \"enum\"";
          };
      String problem =
          tokens.heading(1) + " takes no parameters, so \"" + name + "\" cannot be bound";
      return Optional.of(refused(command, tokens.get(use).start(), problem, remedy));
    }
    if (command.check() == ProbeStatement.Check.SKIP) {
      return Optional.of(
          command.finding(
              Message.STATEMENT_SKIPPED,
              start,
              Reach.describe(tokens),
              "it reaches past the scratch database, so mark the query \"checked\": false"));
    }
    if (tokens.startWith("COPY")) {
      String problem = "COPY with STDIN or STDOUT needs a stream, which a query does not have";
      return Optional.of(refused(command, start, problem, "use SELECT, or INSERT with batch"));
    }
    return Optional.empty();
  }

  private static int mostJoinsInOneFrom(Tokens tokens) {
    Deque<Integer> outer = new ArrayDeque<>();
    int joins = 0;
    int most = 0;
    for (Token token : tokens.all()) {
      if (token.is("(")) {
        outer.push(joins);
      } else if (token.is(")") && !outer.isEmpty()) {
        joins = outer.pop();
      } else if (token.is("SELECT")) {
        joins = 0;
      } else if (token.is("JOIN")) {
        most = Math.max(most, ++joins);
      }
    }
    return most;
  }

  private static Finding refused(
      ProbeStatement command, int offset, String problem, String remedy) {
    return command.finding(Message.ENGINE_REFUSES, offset, "PostgreSQL", problem, remedy);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
