package dev.querybundle.processor.engine.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class PostgresCheckerTest {
  private static final String SCHEMA =
      """
      CREATE EXTENSION citext;
      CREATE SCHEMA other;
      CREATE TYPE mood AS ENUM ('sad', 'glad');
      CREATE TYPE other."Size" AS ENUM ('s', 'm');
      CREATE DOMAIN cents AS numeric(10, 2) NOT NULL;
      CREATE DOMAIN mail AS text CHECK (VALUE LIKE '%@%');
      CREATE TABLE shelf (id serial PRIMARY KEY, label varchar(20) NOT NULL);
      CREATE TABLE jar (
        id bigserial PRIMARY KEY, shelf_id int REFERENCES shelf, name text, grams int,
        price cents DEFAULT 0, mood mood, size other."Size", nick citext, mails mail[], tags int[],
        at timestamptz, doc jsonb, "Lid" char(3), flags bit(4));
      CREATE MATERIALIZED VIEW heavy AS SELECT id FROM jar WITH NO DATA;
      CREATE UNIQUE INDEX ON heavy (id);
      CREATE SEQUENCE witness;
      CREATE PROCEDURE weigh(a int, INOUT b numeric) LANGUAGE sql AS 'SELECT nextval(''witness'')';
      CREATE FUNCTION untouched() RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
        IF (SELECT is_called FROM witness) THEN RAISE 'something ran'; END IF; RETURN 1; END $$;
      """;

  private static PostgresServer server;
  private static Checker engine;

  @BeforeAll
  static void load() {
    server = Checked.server();
    engine = Checked.open(server, SCHEMA);
  }

  @AfterAll
  static void drop() {
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT id FROM jar WHERE $1 IS NULL OR grams >= $1 ¦ ¦ int4 ¦ int8
          SELECT id FROM jar WHERE NOT $1 IS NULL AND grams >= $1 ¦ ¦ int4 ¦ int8
          SELECT 1 WHERE $1 IS NULL ¦ ¦ - ¦ int4
          SELECT 1 WHERE $1 IS NULL ¦ DATE ¦ date ¦ int4
          SELECT concat($1, name) FROM jar ¦ ¦ - ¦ text
          SELECT concat($1, name) FROM jar WHERE mood = $1 ¦ ¦ mood ¦ text
          SELECT json_build_object($1, $2), to_jsonb($3) ¦ - INTEGER ¦ - int8 - ¦ json jsonb
          SELECT $1 + $2 ¦ INTEGER INTEGER ¦ int8 int8 ¦ int8
          SELECT $1 * $2 ¦ INTEGER DECIMAL ¦ int8 numeric ¦ numeric
          SELECT $1 + $2 FROM jar WHERE price = $1 ¦ ¦ numeric numeric ¦ numeric
          SELECT left(name, $1 + $2) FROM jar ¦ INTEGER INTEGER ¦ int4 int4 ¦ text
          SELECT $1 ¦ ¦ text ¦ text
          SELECT $1 ¦ UUID ¦ uuid ¦ uuid
          SELECT $1 FROM jar WHERE id = $1 ¦ ¦ int8 ¦ int8
          SELECT $1 = $2 ¦ INTEGER - ¦ int8 int8 ¦ bool
          SELECT x + 1 FROM (SELECT $1 AS x) s ¦ FLOAT ¦ float8 ¦ float8
          SELECT grams / $1, count(*) FROM jar GROUP BY grams / $1 ¦ ¦ int4 ¦ int4 int8
          SELECT concat($1, name) FROM jar GROUP BY concat($1, name) ¦ ¦ - ¦ text
          SELECT grams / $1 FROM jar WHERE $2 IS NULL OR id = $2 GROUP BY grams / $1 ¦ ¦ int4 int8 ¦ int4
          SELECT DISTINCT grams + $1 FROM jar ORDER BY grams + $1 ¦ DECIMAL ¦ numeric ¦ numeric
          SELECT id FROM jar WHERE mood IN ($1) AND nick NOT IN ($2) ¦ ¦ mood citext ¦ int8
          SELECT id FROM jar WHERE array_length($1, 1) > 0 AND id = ANY ($1) ¦ ¦ int8[] ¦ int8
          SELECT id FROM jar WHERE name = $1 OR nick = $1 ¦ ¦ citext ¦ int8
          UPDATE shelf SET label = $1 WHERE label <> $1 ¦ ¦ text ¦ ``
          INSERT INTO jar (grams, id) VALUES ($1, $1) RETURNING id ¦ ¦ int8 ¦ int8
          INSERT INTO jar (price, mails, size) VALUES ($1, $2, $3) ¦ ¦ numeric mail[] other."Size" ¦ ``
          SELECT id FROM jar WHERE mails = $1 AND flags = $2 AND "Lid" = $3 ¦ ¦ mail[] "bit" bpchar ¦ int8
          SELECT grams * $1 FROM jar WHERE grams > $2 ¦ DECIMAL FLOAT ¦ numeric float8 ¦ numeric
          SELECT left(name, $1) FROM jar WHERE grams > $2 ¦ DECIMAL DECIMAL ¦ int4 numeric ¦ text
          SELECT id FROM jar WHERE grams = $1 AND mood = $2 ¦ STRING STRING ¦ int4 mood ¦ int8
          SELECT id FROM jar WHERE name = $1 ¦ INTEGER ¦ text ¦ int8
          SELECT id FROM jar WHERE at > now() - $1 ¦ INTERVAL ¦ interval ¦ int8
          SELECT id FROM jar WHERE tags @> ARRAY[$1] ¦ INTEGER ¦ int4 ¦ int8
          SELECT date_trunc($1, $2) ¦ - INSTANT ¦ text timestamptz ¦ timestamptz
          SELECT doc ? $1, doc @> $2 FROM jar -- done ¦ ¦ text jsonb ¦ bool bool
          SELECT $2 = $1;; DELETE FROM jar WHERE id = $1 ¦ ¦ int8 int8 ¦ ``
          CALL weigh($1, $2) ¦ ¦ int4 numeric ¦ numeric
          EXPLAIN SELECT 1 FROM jar WHERE doc ? 'a' AND id = $1 ¦ ¦ int8 ¦ text
          CREATE TEMP TABLE t AS SELECT * FROM jar WHERE id = $1;; SELECT mood FROM t ¦ ¦ int8 ¦ mood
          SELECT name INTO TEMP t FROM jar WHERE id = $1;; TABLE t ¦ ¦ int8 ¦ text
          CREATE TYPE k AS ENUM ('a');; CREATE TABLE t (k k);; SELECT k FROM t WHERE k = $1 ¦ ¦ k ¦ k
          """)
  void aParameterHasOneTypeThatAllItsUsesTake(
      String sql, String declared, String parameters, String columns) {
    Checked checked = Checked.of(engine, sql, declared);

    assertThat(checked.problems()).isEmpty();
    assertThat(checked.parameters()).isEqualTo(parameters);
    assertThat(checked.columns()).isEqualTo(columns);
  }

  @Test
  void everyTypeMapsToTheFormatsOwn() {
    Checked checked =
        Checked.of(
            engine,
            """
            SELECT 1::int2, s.id, j.id, 1::real, true, ''::bytea, 1.5, 1::numeric(5, 3), price,
              current_date, localtime, localtimestamp, at, interval '1 day', gen_random_uuid(),
              '1'::json, doc, mood, size, nick, current_time, tags, mails, ARRAY[mood],
              '{}'::numeric(4, 1)[], ARRAY[price]
            FROM jar j, shelf s
            """);

    Type mood = Type.labelled("sad", "glad");
    assertThat(checked.columnTypes())
        .extracting(SqlType::type)
        .containsExactly(
            Type.INTEGER,
            Type.INTEGER,
            Type.INTEGER,
            Type.FLOAT,
            Type.BOOLEAN,
            Type.BLOB,
            Type.DECIMAL,
            Type.decimal(3),
            Type.decimal(2),
            Type.DATE,
            Type.TIME,
            Type.TIMESTAMP,
            Type.INSTANT,
            Type.INTERVAL,
            Type.UUID,
            Type.JSON,
            Type.JSON,
            mood,
            Type.labelled("s", "m"),
            Type.STRING,
            Type.STRING,
            Type.arrayOfNullable(Type.INTEGER),
            Type.arrayOfNullable(Type.STRING),
            Type.arrayOfNullable(mood),
            Type.arrayOfNullable(Type.decimal(1)),
            Type.arrayOfNullable(Type.decimal(2)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT '😀', nmae FROM jar ¦ QB201 no column "nmae" in jar; did you mean "name"? ¦ nmae
          SELECT $1 || s.lable FROM jar j, shelf s ¦ QB201 no column "lable" in shelf; did you mean "label"? ¦ lable
          SELECT Lid FROM jar ¦ QB201 no column "lid" in jar; did you mean "Lid"? ¦ Lid
          INSERT INTO jar (gams) VALUES ($1) ¦ QB201 no column "gams" in jar; did you mean "grams"? ¦ gams
          WITH c AS (SELECT 1 AS total) SELECT totl FROM c ¦ did you mean "total"? ¦ totl
          SELECT 1;; DELETE FROM shelv ¦ QB202 no table "shelv"; did you mean "shelf"? ¦ shelv
          SELECT k.id FROM jar j ¦ QB202 no table "k"; did you mean "j"? ¦ k.id
          SELECT id FROM jar, shelf ¦ QB205 ¦ id FROM
          SELECT lenght(name) FROM jar ¦ QB206 no function lenght(text); did you mean "length"? ¦ lenght
          DELETE FORM jar ¦ QB203 syntax error at or near "FORM" ¦ FORM
          SELEC 1 ¦ QB203 ¦ SELEC
          SELECT 1 FROM ¦ QB203 syntax error at end of input ¦ ``
          SELECT $1 + $2 ¦ QB212 the type of "p1" cannot be told ¦ $1
          SELECT 1 FROM jar WHERE at = $1 OR id = $1 ¦ QB217 "p1" is used both as timestamptz and as int8 ¦ $1 OR
          SELECT 1 FROM jar WHERE id = $1 AND name = grams ¦ operator does not exist: text = integer ¦ = grams
          INSERT INTO jar (name) VALUES ($1) ON CONFLICT (name) DO NOTHING ¦ no unique or exclusion ¦ ON CONFLICT
          SELECT 1 FROM jar j FULL JOIN shelf s ON j.id > s.id WHERE j.id = $1 OR s.id = $1 ¦ FULL JOIN is only ¦ SELECT
          TRUNCATE shelf ¦ referenced in a foreign key ¦ TRUNCATE
          SET LOCAL work_mem = $1 ¦ set_config ¦ $1
          CREATE VIEW v AS SELECT $1 ¦ CREATE takes no parameters ¦ $1
          DO $x$ BEGIN RETRUN; END $x$ ¦ QB203 ¦ RETRUN
          DO $x$ BEGIN CREATE TABLE made (a int); END $x$;; TABLE made ¦ move that DDL out of the block ¦ made
          DO $x$ BEGIN ALTER TABLE jar ADD cap int; END $x$;; UPDATE jar SET cap = $1 ¦ does not run the DO block ¦ cap
          DO 'BEGIN EXECUTE ''create type t as enum ()''; END';; SELECT NULL::t ¦ does not run the DO block ¦ t
          DO $x$ BEGIN DROP TABLE IF EXISTS public.Jar; END $x$;; TABLE jar ¦ QB204 ¦ jar
          DO $x$ BEGIN ALTER TABLE "shelf" ALTER label DROP NOT NULL; END $x$;; TABLE shelf ¦ changes "shelf" ¦ shelf
          DO $x$ BEGIN PERFORM 1; END $x$;; TABLE shelv ¦ no table "shelv"; did you mean "shelf"? ¦ shelv
          CALL wiegh(1, 2) ¦ did you mean "weigh"? ¦ wiegh
          SELECT 1;; VACUUM jar ¦ a query of its own ¦ VACUUM
          SELECT 1;; COMMIT ¦ QB154 ¦ COMMIT
          COPY jar FROM STDIN ¦ needs a stream ¦ COPY
          CREATE ROLE made_by_a_query ¦ QB308 CREATE ROLE is not sent ¦ CREATE
          """)
  void aRefusalNamesItsCauseAtItsPlace(String sql, String problem, String place) {
    Checked checked = Checked.of(engine, sql);

    assertThat(checked.problems()).singleElement().asString().contains(problem);
    assertThat(checked.pointedAt()).startsWith(place);
    assertThat(place.isEmpty()).isEqualTo(checked.pointedAt().isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
          INSERT INTO jar (id) VALUES (nextval('witness'))
          WITH x AS (INSERT INTO jar (id) VALUES (nextval('witness'))) SELECT pg_advisory_lock(1)
          CREATE TABLE t AS SELECT nextval('witness') WITH DATA
          SELECT nextval('witness') INTO t
          CREATE MATERIALIZED VIEW m AS SELECT nextval('witness');; DELETE FROM jar USING m
          DO $x$ BEGIN PERFORM nextval('witness'); END $x$
          DO LANGUAGE plpgsql 'BEGIN END'
          DO $x$ BEGIN ALTER TABLE jar ADD CHECK (id > 0); DROP TABLE shelf CASCADE; END $x$;; DELETE FROM jar
          DO $x$ BEGIN DROP TABLE made; END $x$;; DROP TABLE IF EXISTS made
          CALL weigh(1, 2);; NOTIFY done
          EXPLAIN ANALYZE SELECT nextval('witness');; LOCK jar
          TRUNCATE shelf CASCADE
          VACUUM jar
          CREATE INDEX CONCURRENTLY ON jar (name)
          REFRESH MATERIALIZED VIEW CONCURRENTLY heavy
          SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;; SET LOCAL statement_timeout = '1h'
          """)
  void aStatementIsCheckedWithoutDoingItsWork(String sql) {
    Checked checked = Checked.of(engine, sql);

    assertThat(checked.problems()).isEmpty();
    assertThat(checked.columns()).isEmpty();
    assertThat(Checked.of(engine, "SELECT untouched()").problems()).isEmpty();
  }

  @Test
  void theCatalogFollowsDdlAndThenForgetsIt() {
    List<Integer> widths = new ArrayList<>();
    Probe probe =
        new Probe(
            "query",
            List.of("TABLE shelf", "ALTER TABLE shelf ADD note text", "SELECT note FROM shelf"),
            List.of(),
            null);

    Checker.Verdict verdict =
        engine.check(
            probe,
            accepted ->
                widths.add(
                    accepted.catalog().relation(null, "shelf").orElseThrow().columns().size()));

    assertThat(verdict.findings()).isEmpty();
    assertThat(widths).containsExactly(2, 3, 3);
    assertThat(Checked.of(engine, "SELECT note FROM shelf").problems()).hasSize(1);
  }

  @Test
  void everyRefusedStatementIsReported() {
    Checked checked = Checked.of(engine, "CREATE TABLE t (a int);; SELECT b FROM t;; TABLE u");

    assertThat(checked.problems()).hasSize(2);
  }
}
