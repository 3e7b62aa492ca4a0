package dev.querybundle.processor.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The proofs of non-null that only the fullest detail has, on a schema with the usual extensions.
 */
class LaterProofsTest {
  private static final String SCHEMA =
      """
      CREATE EXTENSION pgcrypto; CREATE EXTENSION citext; CREATE EXTENSION pg_trgm;
      CREATE EXTENSION unaccent; CREATE EXTENSION fuzzystrmatch;
      CREATE SCHEMA extra; CREATE EXTENSION "uuid-ossp" SCHEMA extra;
      CREATE TABLE hive (id int PRIMARY KEY, label text NOT NULL, mail citext NOT NULL, queen text);
      CREATE VIEW tags AS SELECT gen_random_uuid() AS tag;
      CREATE FUNCTION soundex(int) RETURNS text LANGUAGE sql AS 'SELECT NULL';
      """;

  private static Analyzer analyzer;

  @BeforeAll
  static void open() {
    analyzer = Analyzers.open(Dialect.POSTGRESQL, SCHEMA);
  }

  @AfterAll
  static void close() {
    if (analyzer != null) {
      analyzer.close();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
      SELECT gen_random_uuid(), tag, extra.uuid_generate_v4() FROM tags => !!!
      SELECT crypt($1, gen_salt('bf')), digest(label, 'md5'), digest(queen, 'md5') FROM hive => !!?
      SELECT similarity(label, $1), label <-> $1, label % $1, id % 2, queen <-> $1 FROM hive => !!!!?
      SELECT unaccent(label), levenshtein(label, 'a'), soundex(id) FROM hive => !!?
      SELECT replace(mail, 'a', 'b'), strpos(label, 'a'), regexp_match(mail, 'a') FROM hive => !!?
      SELECT path '[(0,0)]' <-> path '[(1,1)]' => ?
      SELECT pg_try_advisory_xact_lock(hashtext($1)), pg_try_advisory_lock_shared(1) => !!
      SELECT unnest($1{items}::bigint[]) => !
      SELECT unnest($1::bigint[]) => ?
      SELECT coalesce(extract(epoch FROM avg(now() - now())), 0)::float8 FROM hive => !
      SELECT queen NOTNULL::int, xmax <> 0 FROM hive => !!
      SELECT b.xmin FROM hive a LEFT JOIN hive b ON b.id > a.id => ?
      SELECT unnest($1{items}::bigint[]), unnest($2{items}::text[]) => ??
      SELECT u FROM unnest($1{items}::uuid[]) u => !
      UPDATE hive SET queen = $1 RETURNING queen => !
      UPDATE hive SET queen = $1{nullable} RETURNING queen => ?
      WITH new AS (INSERT INTO hive VALUES (1, '', '') RETURNING id) SELECT (SELECT id FROM new) => !
      """)
  void aLesserDetailLeavesThemNullable(String sql, String full) {
    assertThat(nullability(sql, Probe.Detail.FULL)).isEqualTo(full);
    assertThat(nullability(sql, Probe.Detail.SHAPE)).isEqualTo("?".repeat(full.length()));
    assertThat(nullability(sql, Probe.Detail.BASIC)).isEqualTo("?".repeat(full.length()));
  }

  @Test
  void aBareColumnInSqlitesHavingProvesNoRow() {
    String sql = "SELECT a, count(*) FROM (SELECT a, 1 AS one FROM t) HAVING one IS NOT NULL";
    try (Analyzer sqlite = Analyzers.open(Dialect.SQLITE, "CREATE TABLE t (a INTEGER NOT NULL);")) {
      assertThat(sqlite.analyze(Analyzers.probe(sql, Probe.Detail.FULL)).columns())
          .map(Analysis.Output::nullable)
          .containsExactly(true, false);
    }
  }

  private static String nullability(String sql, Probe.Detail detail) {
    return analyzer.analyze(Analyzers.probe(sql, detail)).columns().stream()
        .map(column -> column.nullable() ? "?" : "!")
        .collect(Collectors.joining());
  }
}
