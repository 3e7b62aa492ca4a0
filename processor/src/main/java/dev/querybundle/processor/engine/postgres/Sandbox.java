package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.catalog.SqlType;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks statements on the server inside a transaction that is rolled back. A transaction is opened
 * only for a statement that must run, so that most cost two round trips.
 */
final class Sandbox {
  /** A result's columns; none if the statement gives no rows. */
  record Columns(List<String> names, List<SqlType> types) {
    static final Columns NONE = new Columns(List.of(), List.of());
  }

  private interface Call<T> {
    T on(Statement statement) throws SQLException;
  }

  /** A statement that the planner cannot finish must not stall the build. */
  static final int MOST_SECONDS = 30;

  private static final String NOT_IN_A_TRANSACTION = "25001";

  private static final String RAISED = "P0001";
  private static final Pattern OWN_SETTING_UNKNOWN =
      Pattern.compile("unrecognized configuration parameter \"(.+\\..+)\"");

  private final Connection connection;
  private final PostgresCatalog loaded;
  private PostgresCatalog current;
  private boolean inTransaction;
  private int prepared;

  /** The DEALLOCATE that goes with the next PREPARE, to save a round trip. */
  private String cleanUp = "";

  Sandbox(Connection connection) throws SQLException {
    this.connection = connection;
    this.loaded = new PostgresCatalog(connection);
    this.current = loaded;
    // A custom plan would fold the null arguments away, and with them what is to be checked.
    String settings =
        "SET plan_cache_mode = force_generic_plan; SET jit = off; SET client_min_messages = error;"
            + " SELECT set_config('lc_messages', 'C', false)"
            + " WHERE current_setting('is_superuser')::boolean";
    new OneOffSql(connection).execute(settings);
    // Read now, in bulk, and before any statement's DDL can be mistaken for the schema's.
    loaded.relations();
    control("SET statement_timeout = '" + MOST_SECONDS + "s'");
  }

  /** The schema as its scripts left it. */
  PostgresCatalog loaded() {
    return loaded;
  }

  /** The schema as the statements kept since the last {@link #reset()} left it. */
  PostgresCatalog current() {
    return current;
  }

  /** The OID of the type that the server gives each slot. */
  List<Long> parameterTypes(Slots slots) throws ServerException {
    if (slots.command().check() != ProbeStatement.Check.PLAN) {
      Rewrite sql = slots.inline();
      return call(sql, unused -> describeParameters(sql.text()));
    }
    String name = nextName();
    Rewrite sql =
        slots.prepare(
            name,
            "SELECT unnest(parameter_types)::oid FROM pg_prepared_statement() WHERE name = '"
                + (name + "'; DEALLOCATE " + name));
    return call(
        sql,
        statement -> {
          statement.execute(sql.text());
          statement.getMoreResults();
          List<Long> oids = new ArrayList<>();
          try (ResultSet rows = statement.getResultSet()) {
            while (rows.next()) {
              oids.add(rows.getLong(1));
            }
          }
          return oids;
        });
  }

  /** Checks a statement whose slots all have types. */
  Columns check(Slots slots) throws ServerException {
    return switch (slots.command().check()) {
      case PLAN -> plan(slots);
      case PARSE -> describe(slots);
      case TRY, KEEP -> {
        run(slots);
        yield Columns.NONE;
      }
      case SKIP -> Columns.NONE;
    };
  }

  /** Undoes all that was kept. */
  void reset() {
    current = loaded;
    if (inTransaction) {
      inTransaction = false;
      control("ROLLBACK");
    }
  }

  private Columns describe(Slots slots) throws ServerException {
    Rewrite sql = slots.inline();
    try {
      return call(sql, unused -> describeColumns(sql.text()));
    } catch (ServerException rejection) {
      Matcher setting = OWN_SETTING_UNKNOWN.matcher(rejection.text());
      if (!setting.matches() || !slots.command().tokens().startWith("SHOW")) {
        throw rejection;
      }
      return new Columns(List.of(setting.group(1)), List.of(PostgresTypes.builtIn("text")));
    }
  }

  private Columns plan(Slots slots) throws ServerException {
    String name = nextName();
    Rewrite sql =
        slots
            .prepare(name, "EXPLAIN (COSTS OFF) EXECUTE " + name + slots.nulls())
            .between(cleanUp, "");
    cleanUp = "";
    try {
      call(sql, statement -> statement.execute(sql.text()));
    } catch (ServerException rejection) {
      if (!lacksOnlyRunTimeState(rejection, slots.command().tokens())) {
        throw rejection;
      }
    }
    cleanUp = "DEALLOCATE " + name + "; ";
    Tokens tokens = slots.command().tokens();
    return tokens.startWith("INSERT|UPDATE|DELETE") && tokens.find("RETURNING") < 0
        ? Columns.NONE
        : call(sql, unused -> describeColumns("EXECUTE " + name));
  }

  /**
   * To estimate, the planner asks foreign servers, whose mappings are not loaded, and calls stable
   * functions, which may read a setting such as {@code app.tenant}. One that was never made is
   * unknown, and one that was rolled back is empty. Only the analysis before the planner gives
   * positions.
   */
  private static boolean lacksOnlyRunTimeState(ServerException rejection, Tokens tokens) {
    String text = rejection.text();
    boolean readsSetting = text.endsWith(": \"\"") || tokens.contain("current_setting");
    return text.startsWith("user mapping not found")
        || (rejection.offset() < 0
            && (OWN_SETTING_UNKNOWN.matcher(text).matches()
                || rejection.state().equals(RAISED)
                || (rejection.state().startsWith("22") && readsSetting)));
  }

  private void run(Slots slots) throws ServerException {
    if (!inTransaction) {
      inTransaction = true;
      control("BEGIN; SAVEPOINT kept");
    }
    Rewrite sql = slots.inline();
    try {
      call(sql, statement -> statement.execute(sql.text()));
    } catch (ServerException rejection) {
      if (slots.command().alone() && rejection.state().equals(NOT_IN_A_TRANSACTION)) {
        return;
      }
      throw rejection;
    }
    if (slots.command().check() == ProbeStatement.Check.KEEP) {
      control("SAVEPOINT kept");
      current = new PostgresCatalog(connection);
    } else {
      control("ROLLBACK TO kept");
    }
  }

  private List<Long> describeParameters(String sql) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(forDriver(sql))) {
      ParameterMetaData parameters = statement.getParameterMetaData();
      List<Long> oids = new ArrayList<>();
      for (int i = 1; i <= parameters.getParameterCount(); i++) {
        oids.add(current.types().oid(parameters.getParameterTypeName(i)));
      }
      return oids;
    }
  }

  private Columns describeColumns(String sql) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(forDriver(sql))) {
      ResultSetMetaData columns = statement.getMetaData();
      List<String> names = new ArrayList<>();
      List<SqlType> types = new ArrayList<>();
      for (int i = 1; columns != null && i <= columns.getColumnCount(); i++) {
        names.add(columns.getColumnLabel(i));
        types.add(current.types().ofColumn(columns, i));
      }
      return types.stream().allMatch(type -> type.name().equals("void"))
          ? Columns.NONE
          : new Columns(List.copyOf(names), List.copyOf(types));
    }
  }

  /** The text that the driver will turn back into this one, whose parameters count up from 1. */
  private static String forDriver(String sql) {
    Rewrite marked = new Rewrite(sql);
    for (Token token : Tokens.of(sql, Dialect.POSTGRESQL).all()) {
      if (token.kind() == Token.Kind.PARAMETER) {
        marked.replace(token, "?");
      } else if (token.kind() == Token.Kind.SYMBOL) {
        marked.replace(token, token.text().replace("?", "??"));
      }
    }
    return marked.text();
  }

  private String nextName() {
    return "querybundle_" + ++prepared;
  }

  private <T> T call(Rewrite sent, Call<T> call) throws ServerException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      return call.on(statement);
    } catch (SQLException e) {
      ServerException rejection = new ServerException(e, sent);
      if (rejection.isLostConnection()) {
        throw new CatalogReader.Failure(e);
      }
      if (inTransaction) {
        control("ROLLBACK TO kept");
      }
      throw rejection;
    }
  }

  private void control(String sql) {
    try {
      new OneOffSql(connection).execute(sql);
    } catch (SQLException e) {
      throw new CatalogReader.Failure(e);
    }
  }
}
