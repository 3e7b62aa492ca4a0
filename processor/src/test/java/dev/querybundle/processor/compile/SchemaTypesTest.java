package dev.querybundle.processor.compile;

import static dev.querybundle.Dialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.Build;
import dev.querybundle.processor.Trial;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A schema's own types must be found under any search_path. */
class SchemaTypesTest {
  private static final String TENANT =
      "CREATE TYPE st AS ENUM ('on', 'off'); CREATE TABLE item (id int, s st NOT NULL, ss st[] NOT NULL)";
  private static final String USE_TENANT =
      """
    java.util.function.Function<String, Object> use = path -> db.transaction(tx -> {
      Pick.one(tx, path);
      Add.batch(tx, Collections.nCopies(10, new Add.Params(1L, St.ON, List.of(St.OFF))));
      Set<Object> seen = new HashSet<>();
      for (int i = 0; i < 8; i++) { seen.add(Count.one(tx, St.ON, List.of(St.ON)) + " " + First.one(tx)); }
      return seen;
    });
    """;

  @TempDir Path folder;

  private Trial tenants() throws IOException {
    return new Trial(folder, POSTGRESQL, TENANT)
        .query("pick", "SELECT set_config('search_path', @path, true)", "'scalar': true")
        .query("add", "INSERT INTO item VALUES (@id, @s, @ss)")
        .query(
            "count",
            "SELECT count(*) FROM item WHERE (@s IS NULL OR s = @s) AND s IN :[any]",
            "'scalar': true, 'args': {'s': {'nullable': true}}")
        .query("first", "SELECT s FROM item LIMIT 1", "'scalar': true");
  }

  @Test
  void oneConnectionServesTenantsInTurnEvenOneThatIsMadeLater() throws Exception {
    assertThat(
            tenants()
                .run(
                    USE_TENANT
                        + """
    Object before = use.apply("public");
    db.withConnection(c -> { try (var s = c.createStatement()) { return s.execute("BEGIN; CREATE SCHEMA b; SET LOCAL search_path = b; %s; COMMIT"); } });
    return List.of(before, use.apply("b"), use.apply("public"), use.apply("b"));"""
                            .formatted(TENANT)))
        .isEqualTo("[[10 ON], [10 ON], [20 ON], [20 ON]]");
  }

  @Test
  void aTenantThatIsMadeUnseenCostsOneRetry() throws Exception {
    assertThat(
            tenants()
                .then(
                    "CREATE FUNCTION make() RETURNS int SET search_path = b LANGUAGE plpgsql AS $$ BEGIN CREATE SCHEMA b; "
                        + TENANT
                        + "; RETURN 1; END $$")
                .query("make", "SELECT public.make()", "'checked': false")
                .run(
                    USE_TENANT
                        + """
    use.apply("public");
    Make.execute(db);
    try { return use.apply("b"); } catch (ConflictException e) { return "again " + use.apply("b"); }"""))
        .isEqualTo("again [10 ON]");
  }

  @Test
  void aTypeThatIsOffThePathIsFound() throws Exception {
    assertThat(
            new Trial(
                    folder,
                    POSTGRESQL,
                    "CREATE EXTENSION citext; CREATE DOMAIN qty AS int; CREATE TABLE t (e citext NOT NULL, q qty[] NOT NULL)")
                .query(
                    "pick",
                    "SELECT set_config('search_path', 'pg_catalog', true)",
                    "'scalar': true")
                .query("add", "INSERT INTO public.t VALUES (@e, @q)")
                .query("find", "SELECT q FROM public.t WHERE e = @e", "'scalar': true")
                .run(
                    "return db.transaction(tx -> { Pick.one(tx); Add.execute(tx, \"Ann\", List.of(2L)); return Find.one(tx, \"Ann\"); });"))
        .isEqualTo("[2]");
  }

  @Test
  void twoValuesOfAnEnumCompareInItsOrderAndNotAsText() throws Exception {
    assertThat(
            new Trial(folder, POSTGRESQL, TENANT)
                .then("INSERT INTO item VALUES (1, 'on', '{}')")
                .query(
                    "before", "SELECT @a < @b FROM item WHERE s = @a OR s = @b", "'scalar': true")
                .run("return Before.one(db, St.ON, St.OFF);"))
        .isEqualTo("true");
  }

  @Test
  void aMaterializedViewProvesOnlyWhatHeldWhenItWasMade() throws Exception {
    Build build =
        new Trial(
                folder,
                POSTGRESQL,
                """
    CREATE TABLE van (id int PRIMARY KEY, owner text, city text);
    CREATE VIEW cities AS SELECT city FROM van;
    CREATE MATERIALIZED VIEW early AS SELECT id, owner, cities.city FROM van, cities;
    ALTER TABLE van ALTER owner SET NOT NULL;
    CREATE OR REPLACE VIEW cities AS SELECT city FROM van WHERE city IS NOT NULL;
    CREATE MATERIALIZED VIEW late AS SELECT van.owner, early.owner AS stale, cities.city FROM van, early, cities""")
            .query("early", "SELECT * FROM early")
            .query("late", "SELECT * FROM late")
            .build();
    assertThat(build.components("Early.Row")).isEqualTo("long id, String? owner, String? city");
    assertThat(build.components("Late.Row")).isEqualTo("String owner, String? stale, String city");
  }
}
