package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MissingIndexesTest {
  private static final String QUERIES = "src/main/resources/db/queries.json";
  private static final Pattern FINDING =
      Pattern.compile("\\[QB50[12]] q(\\d+): .*(CREATE INDEX \\S+ ON (.*);)");

  private static final String SCHEMA =
      """
      CREATE TABLE customer (id integer PRIMARY KEY, email text NOT NULL UNIQUE, city text, vip boolean);
      CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer REFERENCES customer, state text, placed integer, note text);
      CREATE INDEX orders_placed ON orders (placed);
      CREATE INDEX orders_note_idx ON orders (note) WHERE state = 'open';
      CREATE TABLE line (id integer PRIMARY KEY, order_id integer REFERENCES orders ON DELETE CASCADE, sku text);
      CREATE INDEX line_order ON line (order_id);
      CREATE TABLE refund (id integer PRIMARY KEY, line_id integer REFERENCES line);
      CREATE TABLE node (id integer PRIMARY KEY, parent integer, "group" text);
      CREATE TABLE tag (id integer PRIMARY KEY);
      CREATE TABLE pair (a integer, b integer, c integer REFERENCES tag, PRIMARY KEY (a, b, c));
      INSERT INTO tag VALUES (1);
      INSERT INTO pair VALUES (1, 1, 1);
      CREATE INDEX pair_c ON pair (c);
      CREATE VIEW places AS SELECT id AS who, city AS town FROM customer;
      """;

  /** Each line is a query, and after the arrow the indexes that it lacks. */
  private static final String CASES =
      """
      SELECT id FROM customer WHERE city = @x => customer (city)
      SELECT id FROM customer WHERE email = @x =>
      SELECT id FROM customer WHERE email = @x AND city = @y =>
      SELECT id FROM customer WHERE city = 'Oslo' =>
      SELECT id FROM customer ORDER BY city LIMIT @n =>
      SELECT id FROM customer WHERE vip = @x =>
      SELECT id FROM customer WHERE city <> @x =>
      SELECT id FROM customer WHERE city LIKE '%' || @x || '%' =>
      SELECT id FROM customer WHERE city = @x ORDER BY id LIMIT 1 => customer (city)
      SELECT id FROM customer WHERE city IN :[xs] => customer (city)
      SELECT id FROM customer WHERE lower(email) = lower(@x) => customer (lower(email))
      SELECT id FROM customer WHERE email = lower(@x) =>
      SELECT id FROM customer WHERE email = @x OR city = @x => customer (city)
      SELECT id FROM customer WHERE city = @x OR vip =>
      SELECT id FROM orders WHERE placed > @x AND state = @y ORDER BY id =>
      SELECT id FROM orders WHERE customer_id BETWEEN @x AND @y AND state = @z => orders (state, customer_id)
      SELECT id FROM orders WHERE note = @x => orders (note)
      SELECT id FROM orders WHERE note = @x AND state = 'open' =>
      SELECT id FROM orders WHERE customer_id = @x AND state = 'open' ORDER BY note LIMIT 1 =>
      SELECT o.id FROM tag t LEFT JOIN orders o ON o.customer_id = t.id AND o.state = 'open' WHERE t.id = @x =>
      SELECT a FROM pair WHERE b = @x => pair (b)
      SELECT b FROM pair WHERE a = @x =>
      SELECT a FROM orders o JOIN pair p ON p.a = o.customer_id WHERE o.placed >= @x AND p.b = @y =>
      SELECT b FROM pair WHERE c = @x AND b = @y =>
      SELECT id FROM node WHERE "group" = @x => node ("group")
      SELECT o.id FROM customer c JOIN orders o ON o.customer_id = c.id WHERE c.email = @x => orders (customer_id)
      SELECT o.id FROM customer c JOIN orders o ON o.customer_id = c.id WHERE c.city = @x => customer (city); orders (customer_id)
      SELECT c.id FROM customer c JOIN orders o ON o.customer_id = c.id WHERE o.id = @x =>
      SELECT c.id FROM customer c LEFT JOIN orders o ON o.customer_id = c.id =>
      SELECT c.id FROM customer c LEFT JOIN orders o ON o.customer_id = c.id AND c.email = @x =>
      SELECT (SELECT count(*) FROM orders WHERE customer_id = c.id) AS n FROM customer c WHERE id = @x => orders (customer_id)
      SELECT id FROM orders WHERE customer_id IN (SELECT id FROM customer WHERE email = @x) => orders (customer_id)
      SELECT who FROM places WHERE town = @x => customer (city)
      SELECT town FROM places WHERE who = @x =>
      WITH RECURSIVE t AS (SELECT id FROM node WHERE id = @x UNION ALL SELECT n.id FROM node n JOIN t ON n.parent = t.id) SELECT id FROM t => node (parent)
      WITH RECURSIVE t AS (SELECT parent FROM node WHERE id = @x UNION ALL SELECT n.parent FROM node n JOIN t ON n.id = t.parent) SELECT parent FROM t =>
      UPDATE line SET order_id = @x WHERE sku = @y => line (sku)
      UPDATE line SET sku = @x WHERE id = @y =>
      DELETE FROM customer WHERE id = @x => orders (customer_id)
      DELETE FROM orders WHERE id = @x => refund (line_id)
      DELETE FROM tag WHERE id = @x =>
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void reportsJustTheIndexesThatParametersNeedAndPassesOnceTheyAreAdded(Dialect dialect)
      throws IOException {
    assertFindings(dialect, SCHEMA, CASES);
  }

  @Test
  void knowsPostgresqlsIndexesSchemasAndPolicies() throws IOException {
    assertFindings(
        Dialect.POSTGRESQL,
        """
        CREATE SCHEMA shop;
        CREATE TABLE shop.item (id int PRIMARY KEY, code int, tags text[], facts jsonb, sizes int[]);
        CREATE INDEX ON shop.item USING gin (sizes);
        CREATE TABLE event (day int, who int) PARTITION BY RANGE (day);
        CREATE TABLE event_1 PARTITION OF event DEFAULT;
        CREATE TABLE owned (tenant int, id int, PRIMARY KEY (tenant, id));
        ALTER TABLE owned ENABLE ROW LEVEL SECURITY;
        CREATE POLICY own ON owned USING (tenant = current_setting('app.tenant')::int);
        """,
        """
        SELECT id FROM shop.item WHERE code = ANY(@xs) => shop.item (code)
        SELECT id FROM shop.item i JOIN unnest(@xs::int[]) x ON i.code = x => shop.item (code)
        SELECT id FROM shop.item WHERE tags @> @xs => shop.item USING gin (tags)
        SELECT id FROM shop.item WHERE sizes @> @xs =>
        SELECT id FROM shop.item WHERE facts ->> 'k' = @x => shop.item ((facts ->> 'k'))
        SELECT day FROM event WHERE who = @x => event (who)
        SELECT id FROM owned WHERE id = @x =>
        """);
  }

  @Test
  void anIndexHasTheCollationThatEitherSideNames() throws IOException {
    assertFindings(
        Dialect.SQLITE,
        SCHEMA,
        """
        SELECT id FROM customer WHERE email = @x COLLATE NOCASE => customer (email COLLATE NOCASE)
        SELECT id FROM customer WHERE city COLLATE NOCASE = @x => customer (city COLLATE NOCASE)
        SELECT id FROM customer WHERE email = @x COLLATE BINARY =>
        """);
  }

  private void assertFindings(Dialect dialect, String schema, String cases) throws IOException {
    List<String> queries =
        cases.lines().map(line -> line.substring(0, line.indexOf(" =>"))).toList();
    Map<String, Map<String, String>> bundle = new LinkedHashMap<>();
    queries.forEach(query -> bundle.put("q" + bundle.size(), Map.of("query", query)));
    Workspace workspace =
        new Workspace(folder, dialect)
            .project(schema)
            .write(QUERIES, new ObjectMapper().writeValueAsString(bundle));

    String err = workspace.run("vet").expect(1).err();

    List<MatchResult> findings = FINDING.matcher(err).results().toList();
    assertThat(findings).as(err).isNotEmpty();
    assertThat(
            IntStream.range(0, queries.size())
                .mapToObj(i -> (queries.get(i) + " => " + indexesOf(i, findings)).strip()))
        .containsExactlyElementsOf(cases.lines().toList());
    workspace.write(
        "src/main/resources/db/migrations/V2__indexes.sql",
        findings.stream()
            .map(finding -> finding.group(2))
            .distinct()
            .collect(Collectors.joining("\n")));
    assertThat(workspace.ok("vet")).contains("No findings");
  }

  private static String indexesOf(int query, List<MatchResult> findings) {
    return findings.stream()
        .filter(finding -> Integer.parseInt(finding.group(1)) == query)
        .map(finding -> finding.group(3))
        .sorted()
        .collect(Collectors.joining("; "));
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFindingNamesItsVariantAndAllowAcceptsIt(Dialect dialect) throws IOException {
    Workspace workspace =
        new Workspace(folder, dialect)
            .project(SCHEMA)
            .write(
                QUERIES,
                """
                {"$edition": 2, "search": {"query": "SELECT id FROM customer WHERE true ?[AND email = @email] ?[AND city = @city]"},
                 "chosen": {"query": "SELECT id FROM customer WHERE #[by] = @x", "args": {"by": {"enum": ["email", "city"]}}},
                 "meant": {"query": "DELETE FROM customer WHERE city = @x", "allow": ["scan"]}}
                """);

    assertThat(workspace.run("vet").expect(1).err())
        .contains(
            "[QB501] search: all of customer is read, since no index serves the lookup by city (with city given)")
        .contains("[QB501] chosen: ", "(with by = city)", "2 problems")
        .doesNotContain("meant:");
  }

  @Test
  void anSqlFileAllowsAScanAndNothingElse() throws IOException {
    Workspace workspace = new Workspace(folder, Dialect.SQLITE).write("schema.sql", SCHEMA);
    String query =
        "-- name: find :many\n-- allow: [\"%s\"]\nSELECT id FROM customer WHERE city = @x;\n";
    String[] vet = {"vet", "--queries", "q.sql", "--schema", "schema.sql"};

    workspace.write("q.sql", query.formatted("scan")).ok(vet);
    assertThat(workspace.write("q.sql", query.formatted("scans")).run(vet).expect(1).err())
        .contains("q.sql:2:", "\"allow\"", "[\"scan\"]");
  }

  @Test
  void sarifHasPathsFromTheRepositorysRootAndIsWrittenWithNoFindingsToo() throws IOException {
    Files.createDirectory(folder.resolve(".git"));
    Path module = folder.resolve("my app");
    Workspace workspace =
        new Workspace(module, Dialect.SQLITE)
            .project(SCHEMA)
            .write(
                QUERIES,
                "{\n  \"find\": {\"query\": \"SELECT id FROM customer WHERE city = @x\"}}");

    workspace.run("vet", "--sarif", "target/vet.sarif").expect(1);

    JsonNode log = new ObjectMapper().readTree(module.resolve("target/vet.sarif").toFile());
    JsonNode result = log.at("/runs/0/results/0");
    assertThat(log.at("/version").asText()).isEqualTo("2.1.0");
    assertThat(result.at("/ruleId").asText()).isEqualTo("QB501");
    assertThat(result.at("/message/text").asText()).startsWith("find: ").contains("CREATE INDEX");
    assertThat(result.at("/locations/0/physicalLocation/artifactLocation/uri").asText())
        .isEqualTo("my%20app/" + QUERIES);
    assertThat(result.at("/locations/0/physicalLocation/region/startLine").asInt()).isEqualTo(2);

    workspace
        .write(QUERIES, "{\"all\": {\"query\": \"SELECT id FROM customer\"}}")
        .ok("vet", "--sarif", "target/vet.sarif");
    assertThat(module.resolve("target/vet.sarif")).content().contains("\"results\" : [ ]");
  }
}
