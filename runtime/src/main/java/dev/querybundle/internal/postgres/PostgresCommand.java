package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.PlainInsert;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Repetition;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.WriteTarget;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Effect;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/** A statement in the form that pgjdbc takes. */
final class PostgresCommand implements Command {
  /** How the rows will be fetched. */
  private enum Result {
    WHOLE,
    SCROLLABLE,
    CURSOR
  }

  /** Whether the driver may take results in binary. */
  private enum Transfer {
    UNDECIDED,
    BINARY,
    TEXT
  }

  private final RenderedStatement shape;
  private final @Nullable PlainInsert insert;
  private final List<String> runs;
  private final List<Binding> bindings;

  private final ParameterLayout separate;
  private final boolean groups;
  private final boolean returning;
  private final boolean backslashes;
  private final boolean star;
  private final WriteTarget writtenTable;
  private final boolean changesRows;
  private final boolean waitsForReaders;
  private final boolean mayCreateTypes;
  private volatile @Nullable ParameterLayout settled;
  private volatile @Nullable ParameterLayout inlined;

  /** The names of the schema's own types among the parameters and the result's columns. */
  private volatile List<String> schemaTypes;

  private volatile Transfer transfer = Transfer.UNDECIDED;

  PostgresCommand(RenderedStatement shape) {
    this.shape = shape;
    this.insert =
        shape.effect() == Effect.WRITE ? PlainInsert.recognise(shape, Dialect.POSTGRESQL) : null;
    this.runs = shape.runs().stream().map(DriverSql::escape).toList();
    this.bindings = shape.slots().stream().map(Binding::of).toList();
    this.separate = ParameterLayout.of(runs, bindings, slot -> slot);
    Tokens tokens = Tokens.of(String.join(" ", shape.runs()), Dialect.POSTGRESQL);
    this.groups = tokens.contain("GROUP") || tokens.contain("DISTINCT");
    this.returning = tokens.contain("RETURNING");
    this.backslashes = tokens.all().stream().anyMatch(DriverSql::hasPlainBackslash);
    this.writtenTable = new WriteTarget(String.join(" $1 ", shape.runs()), Dialect.POSTGRESQL);
    this.star = tokens.contain("SELECT|DISTINCT|ALL|RETURNING|,|.", "*");
    // A common table expression's statement follows its parenthesis; FOR UPDATE does not.
    this.changesRows =
        shape.effect() == Effect.WRITE
            || (shape.effect() == Effect.CALL && tokens.contain("(", "INSERT|UPDATE|DELETE|MERGE"));
    this.waitsForReaders =
        shape.effect() == Effect.COMMAND
            && tokens.startWith("ALTER|DROP|TRUNCATE|LOCK|REFRESH")
            && !tokens.contain("CONCURRENTLY|DATABASE|SYSTEM|TABLESPACE|SUBSCRIPTION");
    this.mayCreateTypes = tokens.startWith("CREATE|DO|CALL");
    if (bindings.stream().noneMatch(Binding::isLiteral)) {
      settled = groups ? sharing(bindings, slot -> "") : separate;
    }
    this.schemaTypes =
        bindings.stream().filter(Binding::isOfSchemaType).map(Binding::type).distinct().toList();
  }

  @Override
  public boolean changesRows() {
    return changesRows;
  }

  @Override
  public boolean waitsForReaders() {
    return waitsForReaders;
  }

  /** Gives each value one marker; an untyped one, a marker for each of its distinct places. */
  private ParameterLayout sharing(List<Binding> slots, IntFunction<Object> placeOfLiteral) {
    return ParameterLayout.of(
        runs,
        slots,
        slot ->
            List.of(
                slots.get(slot).slot().identity(),
                slots.get(slot).isLiteral() ? placeOfLiteral.apply(slot) : ""));
  }

  /** Like quoted literals, two uses of an untyped value may be of two types, so few are shared. */
  private List<ParameterLayout> candidates(List<Binding> slots) {
    if (!groups) {
      return List.of(ParameterLayout.of(runs, slots, slot -> slot));
    }
    return List.of(
        sharing(slots, slot -> slot),
        sharing(slots, slot -> neighbours(slot, true)),
        sharing(slots, slot -> neighbours(slot + 1, false)),
        sharing(slots, slot -> ""));
  }

  private List<String> neighbours(int run, boolean atItsEnd) {
    List<Token> all = Lexer.significant(shape.runs().get(run), Dialect.POSTGRESQL);
    int count = Math.min(2, all.size());
    return (atItsEnd ? all.subList(all.size() - count, all.size()) : all.subList(0, count))
        .stream().map(token -> token.text().toLowerCase(Locale.ROOT)).toList();
  }

  ParameterLayout wiring(PostgresSession session, @Nullable Object[] values) throws SQLException {
    if (backslashes && session.reported("standard_conforming_strings").equals("off")) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "standard_conforming_strings is off, which changes the meaning of a backslash in this"
              + " query's SQL; turn it on, or write the string as E'…'");
    }
    if (session.inlinesValues()) {
      return inlined();
    }
    ParameterLayout wiring = settled;
    if (wiring == null) {
      List<Binding> named = bindings.stream().map(Binding::withTypeNamed).toList();
      wiring =
          LiteralTypes.learn(
              session,
              candidates(bindings),
              named.equals(bindings) ? List.of() : candidates(named),
              values);
      settled = wiring;
    }
    return wiring;
  }

  /** In simple query mode the driver writes the values into the text, where they are literals. */
  private ParameterLayout inlined() {
    ParameterLayout wiring = inlined;
    if (wiring == null) {
      // Nothing can be described in this mode. The build found the type of a value's only use as
      // the server will.
      boolean repeats =
          bindings.stream().filter(Binding::isOfSchemaType).map(Binding::slot).distinct().count()
              < bindings.stream().filter(Binding::isOfSchemaType).count();
      wiring =
          ParameterLayout.of(
              runs,
              bindings.stream()
                  .map(each -> (repeats ? each.withTypeNamed() : each).inlined())
                  .toList(),
              slot -> slot);
      inlined = wiring;
    }
    return wiring;
  }

  @Override
  public WriteTarget writtenTable() {
    return writtenTable;
  }

  @Override
  public Effect effect() {
    return shape.effect();
  }

  @Override
  public String sql() {
    return separate.sql();
  }

  @Override
  public Prepared prepare(Session session, @Nullable Object[] values) throws SQLException {
    return prepare((PostgresSession) session, Collections.singletonList(values), Result.WHOLE);
  }

  @Override
  public Prepared prepareCursor(Session session, @Nullable Object[] values) throws SQLException {
    return prepare((PostgresSession) session, Collections.singletonList(values), Result.CURSOR);
  }

  /** A cursor needs a transaction, which outside one costs a round trip to end. */
  @Override
  public @Nullable Prepared prepareScrollable(Session session, @Nullable Object[] values)
      throws SQLException {
    PostgresSession postgres = (PostgresSession) session;
    return postgres.joinsStatements() && session.commitsEachStatement()
        ? prepare(postgres, Collections.singletonList(values), Result.SCROLLABLE)
        : null;
  }

  /** Prepares the statement once for each call, all in one text. */
  private Prepared prepare(PostgresSession session, List<@Nullable Object[]> calls, Result result)
      throws SQLException {
    ParameterLayout wiring = wiring(session, calls.get(0));
    if (effect() != Effect.WRITE) {
      session.sendDueSavepoint();
    }
    InlineSavepoint savepoint = session.dueSavepoint();
    // A new column under a server-prepared * fails the statement. Outside a transaction the driver
    // tries again; inside, that takes a savepoint.
    boolean fragile = star && session.isInTransaction();
    String text = wiring.repeated(calls.size());
    if (savepoint != null) {
      text = savepoint.before(text);
    } else if (fragile
        && result == Result.WHOLE
        && RenderedStatement.onlyReads(effect())
        && session.joinsStatements()) {
      savepoint = InlineSavepoint.aroundText(session);
      text = savepoint.around(text);
    }
    // The driver takes an updatable result as text, even from a statement that it has prepared.
    PreparedStatement statement =
        statement(
            session,
            text,
            fragile && savepoint == null,
            result == Result.SCROLLABLE
                ? ResultSet.TYPE_SCROLL_INSENSITIVE
                : ResultSet.TYPE_FORWARD_ONLY,
            transfer == Transfer.BINARY ? ResultSet.CONCUR_READ_ONLY : ResultSet.CONCUR_UPDATABLE);
    Prepared prepared =
        savepoint == null
            ? new Prepared(statement)
            : new UnderSavepoint(statement, savepoint, star);
    try {
      wiring.bindEach(statement, calls);
      return prepared;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }

  /** One that is planned for its table as that is now. */
  PreparedStatement freshStatement(PostgresSession session, String text) throws SQLException {
    return statement(session, text, true, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  PreparedStatement batchStatement(PostgresSession session, String text) throws SQLException {
    return statement(session, text, false, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  /**
   * One that the server must not keep gets a text of its own, or the driver would reuse a kept one.
   */
  private PreparedStatement statement(
      PostgresSession session, String text, boolean fragile, int type, int concurrency)
      throws SQLException {
    if (mayCreateTypes) {
      session.schemaTypes().forget();
    }
    boolean unprepared = fragile || needsNewPlan(session);
    PreparedStatement statement =
        session.connection().prepareStatement(unprepared ? text + ' ' : text, type, concurrency);
    if (unprepared && statement.isWrapperFor(PGStatement.class)) {
      statement.unwrap(PGStatement.class).setPrepareThreshold(0);
    }
    return statement;
  }

  /** Whether one of its types may be another under the next call's search path. */
  boolean needsNewPlan(PostgresSession session) throws SQLException {
    List<String> types = schemaTypes;
    return !types.isEmpty() && session.schemaTypes().anyHasNamesake(types);
  }

  boolean givesRows() {
    return returning || effect() != Effect.WRITE;
  }

  /**
   * Keeps results in text form. From a statement's sixth run the driver takes some types in binary,
   * and its text for those is not the server's.
   */
  synchronized void keepResultsAsText() {
    transfer = Transfer.TEXT;
  }

  boolean takesBinary() {
    return transfer == Transfer.BINARY;
  }

  /** Until a result's columns have been looked at, results come as text. */
  boolean isTransferUndecided() {
    return transfer == Transfer.UNDECIDED;
  }

  synchronized void noteColumns(List<String> enums, boolean binary) {
    schemaTypes = Stream.concat(schemaTypes.stream(), enums.stream()).distinct().toList();
    if (transfer == Transfer.UNDECIDED) {
      transfer = binary ? Transfer.BINARY : Transfer.TEXT;
    }
  }

  @Override
  public ResultValues read(Session session, ResultSet rows) throws SQLException {
    return new PostgresValues((PostgresSession) session, this, rows);
  }

  @Override
  public @Nullable Batch batch(Session session) {
    if (returning || groups) {
      return null;
    }
    PostgresSession postgres = (PostgresSession) session;
    Batch pipelined = (List<@Nullable Object[]> chunk) -> runDriverBatch(postgres, chunk);

    return new BulkWrite(postgres, this, insert, runs, bindings, pipelined);
  }

  /** The driver's own batch: one statement for each row, with no wait between them. */
  private long runDriverBatch(PostgresSession session, List<@Nullable Object[]> chunk)
      throws SQLException {
    if (chunk.isEmpty()) {
      return 0;
    }
    session.sendDueSavepoint();
    ParameterLayout wiring = wiring(session, chunk.get(0));
    try (PreparedStatement statement = batchStatement(session, wiring.batchSql())) {
      for (@Nullable Object[] values : chunk) {
        wiring.bind(statement, values);
        statement.addBatch();
      }
      return Arrays.stream(statement.executeLargeBatch()).sum();
    }
  }

  @Override
  public @Nullable Repetition repetition(Session session) {
    PostgresSession postgres = (PostgresSession) session;
    if (!postgres.joinsStatements()) {
      return null;
    }
    return (List<@Nullable Object[]> calls) -> prepare(postgres, calls, Result.WHOLE);
  }
}
