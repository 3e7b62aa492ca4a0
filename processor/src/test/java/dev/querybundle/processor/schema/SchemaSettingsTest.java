package dev.querybundle.processor.schema;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The annotation's placeholders, exclusions and assumptions, from javac to the database. */
class SchemaSettingsTest {
  @TempDir Path root;

  private Project project() {
    return new Project(root)
        .bundle("{\"owner\": {\"query\": \"SELECT owner FROM t\", \"scalar\": true}}")
        .file(
            "db/V1__t.sql",
            "CREATE TABLE t (owner TEXT NOT NULL); INSERT INTO t VALUES ('${owner} ${other}');")
        .schemaPath("db");
  }

  @ParameterizedTest
  @EnumSource
  void aPlaceholdersValueIsADefaultThatTheMigratorMayOverride(Dialect dialect) throws Exception {
    Project project = project().with("placeholders = \"owner=a=$1\\\\\"").on(dialect);
    Build build =
        project
            .code(
                """
        Schema.migrate(db);
        return Owner.one(db);
        """)
            .build();
    assertThat(build.run(dialect)).isEqualTo("a=$1\\ ${other}");

    Build overridden =
        project()
            .with("placeholders = \"owner=a\"")
            .on(dialect)
            .code(
                """
        Schema.migrator().placeholders(Map.of("OWNER", "b")).migrate(db);
        Schema.verify(db).requireFit();
        return Owner.one(db);
        """)
            .build();
    assertThat(overridden.run(dialect)).isEqualTo("b ${other}");
  }

  @ParameterizedTest
  @EnumSource
  void theErrorNamesAPlaceholderWithNoValue(Dialect dialect) {
    Build build =
        project().file("db/V2__u.sql", "CREATE TABLE ${prefix}u (n INTEGER);").on(dialect).build();
    assertThat(build.errors())
        .singleElement()
        .asString()
        .contains("V2__u.sql:1:", "QB301", "${prefix}", "placeholder");
  }

  @ParameterizedTest
  @EnumSource
  void whatIsAssumedIsCheckedAndNeverMigrated(Dialect dialect) throws Exception {
    Build build =
        project()
            .file("db/by_hand/wipe.sql", "DROP TABLE t;")
            .file(
                "elsewhere.sql",
                "CREATE TABLE theirs (n INTEGER NOT NULL); ALTER TABLE t ADD COLUMN theirs TEXT;")
            .bundle("{\"joined\": {\"query\": \"SELECT n, t.theirs FROM theirs, t\"}}")
            .with("exclude = \"by_hand/**\", assume = \"elsewhere.sql\"")
            .on(dialect)
            .code("Schema.migrate(db); return Schema.verify(db);")
            .build();
    assertThat(build.components("Joined.Row")).endsWith(" n, String? theirs");
    assertThat(build.run(dialect)).contains("theirs");
  }

  /** Only Flyway's paid edition has this setting, so it is not compared with the real one. */
  @ParameterizedTest
  @CsvSource({"${owner}==a && (true || false), V2", "${owner}!=a, a ${other}", "false, a ${other}"})
  void shouldExecuteDecidesWhetherAScriptRuns(String condition, String owner) throws Exception {
    Build build =
        project()
            .file("db/V2__maybe.sql", "UPDATE t SET owner = 'V2';")
            .file("db/V2__maybe.sql.conf", "shouldExecute=" + condition)
            .with("placeholders = \"owner=a\"")
            .code("Schema.migrate(db); Schema.verify(db).requireFit(); return Owner.one(db);")
            .build();
    assertThat(build.run(Dialect.SQLITE)).isEqualTo(owner);
  }

  @Test
  void anAssumedTableIsThereForAScriptThatAltersItIfItExists() throws Exception {
    Build build =
        project()
            .file("db/V2__ext.sql", "ALTER TABLE IF EXISTS ext ALTER n TYPE text;")
            .file("elsewhere.sql", "CREATE TABLE ext (n bigint NOT NULL);")
            .bundle("{\"q\": {\"query\": \"TABLE ext\"}}")
            .with("assume = \"elsewhere.sql\"")
            .on(Dialect.POSTGRESQL)
            .build();
    assertThat(build.components("Q.Row")).isEqualTo("String n");
  }
}
