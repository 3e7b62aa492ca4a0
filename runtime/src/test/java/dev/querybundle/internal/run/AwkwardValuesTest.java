package dev.querybundle.internal.run;

import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.AwkwardValues;
import dev.querybundle.AwkwardValues.Drawn;
import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.Pipeline;
import dev.querybundle.json.JsonTextApi;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every way in and out must give what the engine prints for the same value, written as a literal.
 */
@Timeout(180)
final class AwkwardValuesTest {
  private static final int BULK = 260;

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private Db db;
  private boolean postgres;
  private AwkwardValues.Column column;
  private Parameter parameter;
  private List<Object> printed;

  @ParameterizedTest
  @CsvSource({
    "SQLITE, ''",
    "POSTGRESQL, ''",
    "POSTGRESQL, &prepareThreshold=0",
    "POSTGRESQL, &prepareThreshold=-1",
    "POSTGRESQL, &preferQueryMode=simple"
  })
  void everyPathStoresAndReadsTheSameValue(Dialect dialect, String settings) throws Exception {
    postgres = dialect == Dialect.POSTGRESQL;
    database.create(dialect);
    db = database.useUrl(database.url() + settings).db();
    for (AwkwardValues.Column each :
        new AwkwardValues(Long.getLong("values.seed", 1)).of(dialect)) {
      column = each;
      parameter = value("v", each.type()).postgres(each.sqlType().replaceFirst("\\(.*", ""));
      run("CREATE TABLE t (id int, v " + each.sqlType() + ")");
      storeLiterals();
      printed = print();
      List<Object> read = readSevenTimes();
      List<Object> values = each.values().stream().map(Drawn::value).toList();
      checkWrites(values);
      checkWrites(read);
      checkJson();
      checkList(values);
      if (postgres) {
        checkWritesByKey(values);
        checkArray(values);
        checkNestedArray(values);
      }
      run("DROP TABLE t");
    }
  }

  /**
   * SQLite does not always read a number's text as the nearest double, so the driver sends those.
   */
  private void storeLiterals() {
    db.withConnection(
        connection -> {
          String sql =
              "INSERT INTO t VALUES (?, "
                  + (postgres
                      ? "?::text::" + column.sqlType()
                      : column.type().kind() == Kind.BLOB ? "unhex(substr(?, 3))" : "?")
                  + ")";
          try (PreparedStatement insert = connection.prepareStatement(sql)) {
            for (int id = 0; id < column.values().size(); id++) {
              Drawn drawn = column.values().get(id);
              boolean real =
                  drawn.value() instanceof Double
                      || (drawn.value() instanceof BigDecimal decimal && decimal.scale() > 0);
              insert.setInt(1, id);
              insert.setObject(2, real && !postgres ? Double.valueOf(drawn.text()) : drawn.text());
              insert.execute();
            }
          }
          return null;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgres", "postgres_verbose", "sql_standard", "iso_8601"})
  void anIntervalIsExactInEveryStyle(String style) throws Exception {
    db = database.create(Dialect.POSTGRESQL, "CREATE TABLE t (id int, v interval)").db();
    run("SET IntervalStyle = " + style);
    List<Object> values =
        new AwkwardValues(Long.getLong("values.seed", 1))
            .intervals().values().stream().map(Drawn::value).toList();
    Type type = Type.CALENDAR_INTERVAL;
    // Enough for the stream of a write to keep its rows in a file.
    List<Object> many = Collections.nCopies(200, values).stream().flatMap(List::stream).toList();
    var add =
        scalars(
            type,
            query(
                Effect.WRITE,
                "INSERT INTO t SELECT 1, unnest(?) RETURNING v",
                value("v", Type.arrayOf(type)).postgres("interval[]")));
    try (Stream<Object> stored = add.stream(db, args(many))) {
      assertThat(stored.toList()).isEqualTo(many);
    }
  }

  private List<Object> readSevenTimes() {
    var read = select(column.type(), "SELECT v FROM t ORDER BY id");
    List<Object> first = read.list(db, NONE);
    for (int run = 0; run < 6; run++) {
      assertThat(read.list(db, NONE).toArray()).as(column.sqlType()).isEqualTo(first.toArray());
    }
    // A pipeline's text is prepared only after a few runs more.
    for (int run = 0; run < 10; run++) {
      Pipeline pipeline = db.pipeline();
      List<Supplier<List<Object>>> both =
          List.of(pipeline.list(read.call(NONE)), pipeline.list(read.call(NONE)));
      pipeline.run();
      both.forEach(
          rows -> assertThat(rows.get().toArray()).as(column.sqlType()).isEqualTo(first.toArray()));
    }
    return first;
  }

  private void checkWrites(List<Object> values) {
    var add = write("INSERT INTO t VALUES (?, ?)", ID, parameter);
    List<List<Object>> rows =
        LongStream.range(0, BULK)
            .mapToObj(id -> args(id, values.get((int) id % values.size())))
            .toList();
    check("one by one", () -> rows.subList(0, values.size()).forEach(row -> add.execute(db, row)));
    for (int run = 0; run < 10; run++) {
      check(
          "a pipeline",
          () -> {
            Pipeline pipeline = db.pipeline();
            rows.subList(0, values.size()).forEach(row -> pipeline.execute(add.call(row)));
            pipeline.run();
          });
    }
    check("a short batch", () -> add.batch(db, rows.subList(0, values.size())));
    check("a long batch", () -> add.batch(db, rows));
    check(
        "multi-row VALUES",
        () ->
            write("INSERT INTO t VALUES (?, ?) ON CONFLICT DO NOTHING", ID, parameter)
                .batch(db, rows));
  }

  private void checkWritesByKey(List<Object> values) {
    run("ALTER TABLE t ADD PRIMARY KEY (id)");
    List<List<Object>> rows =
        LongStream.range(0, 1000)
            .mapToObj(id -> args(values.get((int) id % values.size()), id))
            .toList();
    var upsert =
        write(
            "INSERT INTO t (v, id) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET v = excluded.v",
            parameter,
            ID);
    check("upserts over arrays", () -> upsert.batch(db, rows));
    check(
        "updates over arrays",
        () -> {
          run("INSERT INTO t SELECT generate_series(0, 999)");
          write("UPDATE t SET v = ? WHERE id = ?", parameter, ID).batch(db, rows);
        });
  }

  private void checkJson() {
    String rows =
        json(query(Effect.READ, "SELECT v FROM t WHERE id < " + printed.size() + " ORDER BY id")
                .columns(Column.of("v", column.type())))
            .run(db, "q", "{}")
            .data();
    JsonTextApi add =
        json(query(Effect.WRITE, "INSERT INTO t VALUES ((SELECT count(*) FROM t), ?)", parameter));
    // No value's JSON holds this text, as its quotes would be escaped.
    List<String> each = List.of(rows.substring(1, rows.length() - 1).split(",(?=\\{\"v\":)", -1));
    assertThat(each).hasSameSizeAs(printed);
    check("JSON", () -> each.forEach(row -> add.run(db, "q", row)));
  }

  private void checkList(List<Object> values) {
    Parameter list = Parameter.list("q", "list", column.type()).postgres(parameter.postgresType());
    var found =
        scalars(
            Type.INTEGER,
            query(
                List.of(list),
                Statement.of(
                    Effect.READ, Sql.text("SELECT count(*) AS v FROM t WHERE v "), Sql.in(list))));
    // SQLite takes a long list as JSON.
    for (int copies : new int[] {1, 40}) {
      List<Object> items =
          Collections.nCopies(copies, values).stream().flatMap(List::stream).toList();
      assertThat(found.one(db, args(items))).as(column.sqlType()).isEqualTo((long) values.size());
    }
  }

  private void checkArray(List<Object> values) {
    Type type = Type.arrayOf(column.type());
    var add =
        write(
            "INSERT INTO t SELECT id - 1, v FROM unnest(?) WITH ORDINALITY AS u (v, id)",
            value("v", type).postgres(parameter.postgresType() + "[]"));
    check("an array", () -> add.execute(db, args(values)));
    var read = select(type, "SELECT array_agg(v ORDER BY id) AS v FROM t");
    for (int run = 0; run < 7; run++) {
      Object array = read.one(db, NONE);
      check("an array that was read", () -> add.execute(db, args(array)));
    }
  }

  private void checkNestedArray(List<Object> values) {
    Type type = Type.arrayOf(Type.arrayOfNullable(column.type()));
    List<Object> row = new ArrayList<>(values);
    row.add(null);
    Parameter grid = value("v", type).postgres(parameter.postgresType() + "[]");
    var add =
        write(
            "INSERT INTO t SELECT id - 1, v FROM unnest((?)[2:2]) WITH ORDINALITY AS u (v, id) WHERE v IS NOT NULL",
            grid);
    check("a nested array", () -> add.execute(db, args(List.of(row, row))));
    String sql =
        "SELECT ARRAY[a, a] AS v FROM (SELECT array_append(array_agg(v ORDER BY id), NULL) FROM t) s (a)";
    var read = select(type, sql);
    for (int run = 0; run < 7; run++) {
      Object array = read.one(db, NONE);
      check("a nested array that was read", () -> add.execute(db, args(array)));
    }
    String rows =
        json(query(Effect.READ, sql).columns(Column.of("v", type))).run(db, "q", "{}").data();
    JsonTextApi store =
        json(
            query(
                Effect.WRITE,
                "INSERT INTO t SELECT id - 1, v FROM unnest((?)[1:1]) WITH ORDINALITY AS u (v, id) WHERE v IS NOT NULL",
                grid));
    check("a nested array in JSON", () -> store.run(db, "q", rows.substring(1, rows.length() - 1)));
  }

  private void check(String path, Runnable store) {
    run("DELETE FROM t");
    store.run();
    List<Object> stored = print();
    assertThat(stored).hasSizeGreaterThanOrEqualTo(printed.size());
    for (int id = 0; id < stored.size(); id++) {
      assertThat(stored.get(id))
          .as(column.sqlType() + " by " + path)
          .isEqualTo(printed.get(id % printed.size()));
    }
  }

  private List<Object> print() {
    return select(
            Type.STRING,
            "SELECT " + (postgres ? "v::text" : "quote(v)") + " AS v FROM t ORDER BY id")
        .list(db, NONE);
  }

  private void run(String sql) {
    write(query(Effect.COMMAND, sql)).execute(db, NONE);
  }

  private static JsonTextApi json(Query.Builder query) {
    return JsonTextApi.of(QueryIndex.of(List.of(query.build())));
  }
}
