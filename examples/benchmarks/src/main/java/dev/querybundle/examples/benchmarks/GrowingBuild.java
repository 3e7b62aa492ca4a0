package dev.querybundle.examples.benchmarks;

import static dev.querybundle.examples.benchmarks.GrowingInput.each;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways in which a project can be large. Each has the table {@code t (id, a, s)}. */
enum GrowingBuild implements GrowingInput {
  QUERIES(2_000),
  QUERIES_WITH_ERRORS(2_000),
  QUERIES_SHARING_A_ROW(2_000),
  PIECES(2_000),
  CHARACTERS_OF_SQL(990_000),
  LINES_OF_SQL(50_000),
  CHARACTERS_OF_DESCRIPTION(2_000_000),
  LITERALS_AFTER_IN(100_000),
  ROWS_OF_VALUES(20_000),
  ARMS_OF_CASE(10_000),
  CONDITIONS(900),
  UNIONS(450),
  JOINS(60),
  COMMON_TABLES(140),
  NESTED_SUBQUERIES(70),
  STATEMENTS(990),
  PLACEHOLDERS(990),
  PARAMETERS(250),
  FRAGMENTS(250),
  COLUMNS(250),
  ENUM_VALUES(2_500),
  ENUMIF_BRANCHES(330),
  ALLOWED_IDENTIFIERS(1_000),
  TABLES(2_000),
  TYPED_IDS(1_000),
  MIGRATIONS(2_000),
  SEED_STATEMENTS(50_000);

  private final int largest;

  GrowingBuild(int largest) {
    this.largest = largest;
  }

  @Override
  public int largest() {
    return largest;
  }

  @Override
  public Cost cost(int size, @Nullable ThrowawayPostgres server) throws IOException {
    ProjectFiles project = new ProjectFiles();
    project.migration("CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, s TEXT);");
    project.query("SELECT id FROM t");
    fill(project, size);
    List<String> options = new ArrayList<>(List.of("-Xmaxerrs", "" + (size + 1)));
    if (server != null) {
      options.add("-Aquerybundle.postgres.url=" + server.url("postgres"));
    }
    try (TemporaryFolder folder = TemporaryFolder.create()) {
      project.write(folder.path(), GrowingInput.dialectOf(server));
      TimedProcessor.Outcome outcome = TimedProcessor.build(folder.path(), options);
      if (outcome.errors().size() != (this == QUERIES_WITH_ERRORS ? size : 0)) {
        throw new IOException(this + " gave " + outcome.errors().stream().limit(3).toList());
      }
      return outcome.cost();
    }
  }

  private void fill(ProjectFiles project, int n) {
    switch (this) {
      case QUERIES -> LargeBundle.fill(project, n);
      case QUERIES_WITH_ERRORS -> list(n, "SELECT b%d FROM t").forEach(project::query);
      case QUERIES_SHARING_A_ROW ->
          list(n, "SELECT * FROM t WHERE a = %d")
              .forEach(sql -> project.query(sql).put("row", "Shared"));
      case PIECES -> {
        ObjectNode pieces = project.bundle.putObject("$sql");
        list(n, "a + %d").forEach(sql -> pieces.put("p" + (pieces.size() + 1), sql));
        list(n, "SELECT $[p%d] AS c FROM t").forEach(project::query);
      }
      case CHARACTERS_OF_SQL -> project.query("SELECT '" + "é".repeat(n) + "' AS c");
      case LINES_OF_SQL -> {
        ArrayNode lines = project.query("").putArray("query").add("SELECT a FROM t WHERE a IN (0");
        list(n, ", %d -- note").forEach(lines::add);
        lines.add(")");
      }
      case CHARACTERS_OF_DESCRIPTION ->
          project.query("SELECT a FROM t").put("description", "a <b>*/ c\n".repeat(n / 10));
      case LITERALS_AFTER_IN ->
          project.query("SELECT a FROM t WHERE a IN (" + each(n, "%d", ", ") + ")");
      case ROWS_OF_VALUES ->
          project.query("INSERT INTO t VALUES " + each(n, "(%d, %p, 'x')", ",\n"));
      case ARMS_OF_CASE ->
          project.query("SELECT CASE " + each(n, "WHEN a = %d THEN a", " ") + " END AS c FROM t");
      case CONDITIONS ->
          project.query("SELECT a FROM t WHERE " + each(n, "(a <> %d OR s = 'x')", " AND "));
      case UNIONS -> project.query(each(n, "SELECT a, s FROM t WHERE a > %d", " UNION ALL "));
      case JOINS ->
          project.query(
              "SELECT t0.a FROM t t0 " + each(n, "LEFT JOIN t t%d ON t%d.id = t%p.a", " "));
      case COMMON_TABLES ->
          project.query(
              "WITH c0 AS (SELECT * FROM t), "
                  + each(n, "c%d AS (SELECT * FROM c%p WHERE a > %d)", ", ")
                  + " SELECT * FROM c"
                  + n);
      case NESTED_SUBQUERIES ->
          project.query("SELECT * FROM (".repeat(n) + "SELECT * FROM t" + ") x".repeat(n));
      case STATEMENTS -> project.query(each(n, "UPDATE t SET a = 1 WHERE id = %d", ";\n"));
      case PLACEHOLDERS -> project.query("DELETE FROM t WHERE " + each(n, "a = @a + %d", " OR "));
      case PARAMETERS -> project.query("DELETE FROM t WHERE " + each(n, "s = @p%d", " OR "));
      case FRAGMENTS -> {
        ObjectNode args =
            project
                .query("SELECT a FROM t WHERE true " + each(n, "?[AND s <> @p%d]", " "))
                .putObject("args");
        list(n, "p%d").forEach(name -> args.putObject(name).put("optional", true));
      }
      case COLUMNS -> {
        project.migration("CREATE TABLE wide (" + each(n, "c%d TEXT", ", ") + ");");
        project.query("SELECT * FROM wide");
      }
      case ENUM_VALUES ->
          list(n, "v%d")
              .forEach(argument(project, "DELETE FROM t WHERE s = @x").putArray("enum")::add);
      case ENUMIF_BRANCHES -> {
        ObjectNode branches =
            argument(project, "DELETE FROM t WHERE s = @x").putObject("enumif").putObject("other");
        list(n, "v%d").forEach(value -> branches.putArray(value).add(value));
      }
      case ALLOWED_IDENTIFIERS -> {
        project.migration(each(n, "CREATE TABLE t%d (a INTEGER);", "\n"));
        list(n, "t%d").forEach(argument(project, "SELECT a FROM #[x]").putArray("enum")::add);
      }
      case TABLES -> project.migration(each(n, "CREATE TABLE t%d (a INTEGER, s TEXT);", "\n"));
      case TYPED_IDS -> {
        project.migration("CREATE TABLE t0 (id INTEGER PRIMARY KEY);");
        project.migration(
            each(n, "CREATE TABLE t%d (id INTEGER PRIMARY KEY, up INTEGER REFERENCES t%p);", "\n"));
        project.bundle.put("$ids", true);
        list(n, "SELECT * FROM t%d WHERE up = @up").forEach(project::query);
      }
      case MIGRATIONS -> list(n, "CREATE TABLE t%d (a INTEGER);").forEach(project::migration);
      case SEED_STATEMENTS ->
          project.migration(each(n, "INSERT INTO t VALUES (%d, %p, 'a;b');", "\n"));
    }
  }

  private static List<String> list(int count, String format) {
    return each(count, format, "\n").lines().toList();
  }

  /** Adds a query, and returns the entry of its parameter {@code x}. */
  private static ObjectNode argument(ProjectFiles project, String sql) {
    return project.query(sql).putObject("args").putObject("x");
  }
}
