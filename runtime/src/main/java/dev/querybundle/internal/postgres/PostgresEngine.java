package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Statement;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The runtime's support for PostgreSQL. */
public final class PostgresEngine implements Engine {
  public static final Engine INSTANCE = new PostgresEngine();

  private static final int MAX_SLOTS = 65_535;

  private PostgresEngine() {}

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public Session attach(Connection connection) throws SQLException {
    return new PostgresSession(connection);
  }

  @Override
  public Object accept(Parameter parameter, Object value) throws InvalidValueException {
    return PostgresLimits.accept(parameter, parameter.type(), value);
  }

  /** There is no array of arrays, so such items are written out. */
  @Override
  public int listSlots(Parameter list, int size, int lists) {
    String type = list.postgresType();
    return type != null && type.endsWith("]") && size > 0 ? size : WHOLE_LIST;
  }

  /**
   * IN binds tighter than {@code =}, which would change the meaning of {@code a = b IN (…)}. The
   * OPERATOR form binds as tightly as is needed, and the usual one is kept where it is safe.
   */
  @Override
  public Around inWholeList(String precedingSql, boolean negated) {
    String operator = negated ? "<>" : "=";
    if (!endsInBareColumn(Tokens.of(precedingSql, Dialect.POSTGRESQL))) {
      operator = "OPERATOR(" + operator + ")";
    }
    return new Around(" " + operator + (negated ? " ALL(" : " ANY("), ")");
  }

  private static boolean endsInBareColumn(Tokens tokens) {
    int name = tokens.size() - 1;
    while (tokens.at(name - 1, ".")) {
      name -= 2;
    }
    return tokens.at(name - 1, "WHERE|AND|OR|ON|HAVING|WHEN|SELECT|(") && !tokens.at(name, ")");
  }

  @Override
  public int maxSlots() {
    return MAX_SLOTS;
  }

  @Override
  public Command compile(RenderedStatement shape, List<Statement.Rounding> roundings) {
    return new PostgresCommand(shape);
  }

  /** Without its quotes, {@code bit} would have a length of one. */
  @Override
  public RowsSelect selectRows(Parameter list) {
    List<String> runs = new ArrayList<>(List.of("SELECT pg_catalog.unnest(CAST("));
    for (Parameter field : list.fields()) {
      String type = Objects.requireNonNullElse(field.postgresType(), "text");
      runs.add(
          " AS "
              + (type.matches("[a-z0-9_]+") ? Names.quoted(type) : type)
              + "[]))"
              + (runs.size() < list.fields().size() ? ", pg_catalog.unnest(CAST(" : ""));
    }
    return new RowsSelect(runs, true);
  }
}
