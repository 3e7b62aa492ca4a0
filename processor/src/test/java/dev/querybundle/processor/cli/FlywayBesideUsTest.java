package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real Flyway and our migrator, on the same files. */
class FlywayBesideUsTest {
  @TempDir Path folder;

  /** A migration in Java, which Flyway knows by its name. */
  @SuppressWarnings("IdentifierName")
  public static final class V2__Java extends BaseJavaMigration {
    @Override
    public void migrate(Context context) throws SQLException {
      new OneOffSql(context.getConnection())
          .execute("CREATE TABLE from_java (id INTEGER NOT NULL)");
    }
  }

  private Workspace files(Path in, Dialect dialect) throws IOException, SQLException {
    return new Workspace(in, dialect)
        .migratedElsewhere("")
        .write("core/V1__log.sql", "CREATE TABLE ${Prefix}log (n INTEGER NOT NULL, what TEXT);")
        .write(
            "extra/V1.5__file.sql",
            "INSERT INTO ${prefix}log VALUES (1, '${flyway:filename} ${flyway:defaultSchema}');")
        .write("core/V3__on.sql", "INSERT INTO app_log VALUES (2, 'on');")
        .write("core/V5__raw.sql", "INSERT INTO app_log VALUES (4, '${prefix}');")
        .write("core/V5__raw.sql.conf", "placeholderReplacement=false")
        .write("extra/R__filled.sql", "INSERT INTO ${prefix}log VALUES (5, 'repeatable');")
        .write("extra/R__stamped.sql", "-- ${flyway:timestamp}\nSELECT 1;");
  }

  private static FluentConfiguration flyway(Workspace user, Path in) {
    return Flyway.configure()
        .dataSource(user.jdbcUrl(), null, null)
        .locations("filesystem:" + in.resolve("core"), "filesystem:" + in.resolve("extra"))
        .placeholders(Map.of("prefix", "app_"));
  }

  private static Workspace.Outcome run(Workspace user, String command, String... more) {
    return user.run(
        Stream.concat(
                Stream.of(
                    "migration", command, "--schema=core, extra", "--placeholder=prefix=app_"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @EnumSource
  void bothLeaveTheSameRows(Dialect dialect) throws IOException, SQLException {
    Workspace theirs = files(folder.resolve("theirs"), dialect);
    Workspace ours = files(folder.resolve("ours"), dialect);
    flyway(theirs, folder.resolve("theirs")).load().migrate();
    run(ours, "run").expect(0);

    String rows = "SELECT n || ' ' || what FROM app_log ORDER BY n";
    assertThat(ours.sql(rows)).hasSize(4).isEqualTo(theirs.sql(rows));
    run(ours, "verify").expect(0);
  }

  @ParameterizedTest
  @EnumSource
  void itsHistoryIsVerifiedAndTakenOver(Dialect dialect) throws IOException, SQLException {
    Workspace user =
        files(folder, dialect)
            .write("java.sql", "CREATE TABLE from_java (id INTEGER NOT NULL);")
            .write("core/V6__uses_java.sql", "INSERT INTO from_java VALUES (1);");
    flyway(user, folder).javaMigrations(new V2__Java()).load().migrate();
    run(user, "verify", "--assume=java.sql").expect(0);

    run(user, "take-over", "--assume=java.sql").expect(0);
    run(user, "run", "--assume=java.sql").expect(0);
    assertThat(user.sql("SELECT n FROM app_log ORDER BY n")).containsExactly("1", "2", "4", "5");

    user.write("extra/R__filled.sql", "SELECT '${prefix}';");
    run(user, "verify", "--assume=java.sql").expect(5);
  }

  @Test
  void itsHistoryInAnotherSchemaStopsOurMigrator() throws IOException, SQLException {
    Workspace user = files(folder, Dialect.POSTGRESQL);
    flyway(user, folder).schemas("app").load().migrate();
    assertThat(run(user, "run").expect(4).err()).contains("app.flyway_schema_history");
  }

  @Test
  void aNonBlockingMigrationPassesVetAndRunsUnderFlyway() throws IOException, SQLException {
    String released =
        """
        CREATE TABLE team (id int PRIMARY KEY, code text);
        CREATE TABLE person (id int, team int, code text, age int);
        CREATE INDEX by_age ON person (age);
        """;
    String queries = "{\"$edition\": 2, \"one\": {\"query\": \"SELECT 1 AS one\"}}";
    new Workspace(folder.resolve("old"), Dialect.POSTGRESQL)
        .project(released)
        .write("src/main/resources/db/queries.json", queries);
    Workspace user =
        new Workspace(folder.resolve("new"), Dialect.POSTGRESQL)
            .migratedElsewhere("")
            .project(released)
            .write("src/main/resources/db/queries.json", queries)
            .write(
                "wanted.sql",
                """
                CREATE TABLE team (id int PRIMARY KEY, code text UNIQUE);
                CREATE TABLE person (id int PRIMARY KEY, team int NOT NULL REFERENCES team,
                  code text REFERENCES team (code), age int CHECK (age > 0), note text);
                CREATE INDEX by_age ON person (age, id);
                """);
    Path migrations = folder.resolve("new/src/main/resources/db/migrations");
    user.ok("migration", "generate", "b", "--diff", "wanted.sql");
    assertThat(user.run("vet", "--against", "../old").expect(1).err()).contains("QB510");
    Files.delete(migrations.resolve("V2__b.sql"));
    Files.delete(migrations.resolve("U2__b.sql"));

    user.ok("migration", "generate", "b", "--diff", "wanted.sql", "--non-blocking");
    user.ok("vet", "--against", "../old");
    Flyway.configure()
        .dataSource(user.jdbcUrl(), null, null)
        .locations("filesystem:" + migrations)
        .configuration(Map.of("flyway.postgresql.transactional.lock", "false"))
        .load()
        .migrate();
    user.ok("migration", "verify");
    assertThat(
            user.sql(
                "SELECT conname FROM pg_constraint WHERE conrelid = 'person'::regclass AND convalidated AND contype <> 'n'"))
        .hasSize(4);
  }
}
