package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.report.Message;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One statement of a probe, and the way in which the server can check it without changing rows.
 *
 * @param index its place in the probe
 * @param sql the text to send, still with the probe's parameter numbers
 * @param uses the indexes of the tokens that are parameters
 * @param alone whether it is the probe's only statement, and so may run outside a transaction
 */
record ProbeStatement(
    int index,
    Tokens tokens,
    ProbeStatement.Check check,
    Rewrite sql,
    List<Integer> uses,
    boolean alone) {
  /** How a statement is checked. */
  enum Check {
    /** Prepared and planned: a query, INSERT, UPDATE, DELETE or MERGE. */
    PLAN,
    /** Parsed and analysed only, since running it would do work or outlast a rollback. */
    PARSE,
    /** Run and undone at once. */
    TRY,
    /** Run, and undone when the whole probe has been checked. */
    KEEP,
    /** Not sent, since it reaches past the scratch database. */
    SKIP
  }

  private static final String TABLE_MODIFIER = "GLOBAL|LOCAL|TEMP|TEMPORARY|UNLOGGED";

  static ProbeStatement of(int index, String statement, boolean alone) {
    Tokens tokens = Tokens.of(statement, Dialect.POSTGRESQL);
    Rewrite sql = new Rewrite(statement);
    Check check = Reach.of(tokens) == Reach.DATABASE ? prepare(tokens, sql, alone) : Check.SKIP;
    List<Integer> uses =
        IntStream.range(0, tokens.size())
            .filter(i -> tokens.get(i).kind() == Token.Kind.PARAMETER)
            .boxed()
            .toList();
    return new ProbeStatement(index, tokens, check, sql, uses, alone);
  }

  /** The index from 0 of the parameter at this token. */
  int parameter(int use) {
    return Integer.parseInt(tokens.get(use).text().substring(1)) - 1;
  }

  Stream<Integer> usesOf(int parameter) {
    return uses.stream().filter(use -> parameter(use) == parameter);
  }

  boolean followsMinus(int use) {
    return tokens.at(use - 1, "-") || tokens.at(use - 2, "-", "(");
  }

  Finding finding(Message message, int offset, String... arguments) {
    return Finding.of(message, index, offset, arguments);
  }

  boolean takesParameters() {
    return isQuery(tokens)
        || tokens.startWith("CALL|EXPLAIN|DECLARE")
        || (createsTable(tokens) && tokens.find("AS") >= 0);
  }

  boolean controlsTransaction() {
    return tokens.startWith("BEGIN|START|COMMIT|END|ROLLBACK|ABORT");
  }

  /** Chooses the check, and edits the statement so that the check changes no rows. */
  private static Check prepare(Tokens tokens, Rewrite sql, boolean alone) {
    if (isQuery(tokens)) {
      return emptySelectInto(tokens, sql) ? Check.KEEP : Check.PLAN;
    }
    if (tokens.startWith("DO")) {
      compileOnly(tokens, sql);
      return Check.TRY;
    }
    if (tokens.startWith("CALL|EXPLAIN|SHOW|FETCH|MOVE|CLOSE|PREPARE|EXECUTE|DEALLOCATE")
        || tokens.startWith("DISCARD|CHECKPOINT|SAVEPOINT|RELEASE")
        || (tokens.startWith("SET") && tokens.find("TRANSACTION") >= 0)) {
      return Check.PARSE;
    }
    Confinement.apply(tokens, sql);
    int concurrently = tokens.find("CONCURRENTLY");
    if (tokens.startWith("REFRESH") && concurrently >= 0) {
      // A schema often leaves the view unfilled, and CONCURRENTLY refuses that.
      String view = tokens.dottedName(concurrently + 1);
      sql.insert(0, "REFRESH MATERIALIZED VIEW " + view + "; ");
    } else if (concurrently >= 0 && alone) {
      sql.replace(tokens.get(concurrently), "");
    }
    if ((createsTable(tokens) || tokens.startWith("CREATE", "MATERIALIZED"))
        && tokens.find("AS") >= 0) {
      withNoData(tokens, sql);
    }
    boolean setsPath = tokens.startWith("SET|RESET") && tokens.find("search_path|SCHEMA") >= 0;
    return setsPath || tokens.startWith("CREATE|ALTER|DROP|DECLARE") ? Check.KEEP : Check.TRY;
  }

  private static boolean isQuery(Tokens tokens) {
    return tokens.startWith("SELECT|INSERT|UPDATE|DELETE|MERGE|VALUES|TABLE|WITH|(");
  }

  private static boolean createsTable(Tokens tokens) {
    return tokens.startWith("CREATE") && tokens.at(afterModifiers(tokens, 1), "TABLE");
  }

  private static int afterModifiers(Tokens tokens, int from) {
    int at = from;
    while (tokens.at(at, TABLE_MODIFIER) && !tokens.at(at + 1, "FROM|.")) {
      at++;
    }
    return at;
  }

  private static void withNoData(Tokens tokens, Rewrite sql) {
    if (tokens.at(tokens.size() - 2, "WITH", "DATA")) {
      sql.insert(tokens.get(tokens.size() - 1).start(), "NO ");
    } else if (!tokens.at(tokens.size() - 3, "WITH", "NO", "DATA")) {
      sql.insert(tokens.end(), " WITH NO DATA");
    }
  }

  /** Turns a SELECT INTO into the CREATE TABLE AS that can leave its table empty. */
  private static boolean emptySelectInto(Tokens tokens, Rewrite sql) {
    int into = tokens.find("INTO");
    if (into < 0 || into + 1 == tokens.size() || tokens.at(into - 1, "INSERT|MERGE|AS|.")) {
      return false;
    }
    int afterModifiers = afterModifiers(tokens, into + 1);
    int name = tokens.skip(afterModifiers, "TABLE");
    int end = tokens.nameEnd(name);
    String table =
        tokens.slice(into + 1, afterModifiers).joined(" ") + " TABLE " + tokens.dottedName(name);
    sql.insert(0, "CREATE " + table + " AS ");
    sql.replace(tokens.get(into).start(), tokens.get(end - 1).end(), "");
    withNoData(tokens, sql);
    return true;
  }

  /** Turns a DO into a function's definition, whose body the server compiles but does not run. */
  private static void compileOnly(Tokens tokens, Rewrite sql) {
    String language = tokens.find("LANGUAGE") < 0 ? " LANGUAGE plpgsql " : " ";
    sql.replace(tokens.get(0), "CREATE FUNCTION pg_temp.querybundle() RETURNS void" + language);
    int body = tokens.at(1, "LANGUAGE") ? 3 : 1;
    if (body < tokens.size()) {
      sql.insert(tokens.get(body).start(), " AS ");
    }
  }
}
