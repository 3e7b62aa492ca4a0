package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.AccessRules;
import dev.querybundle.processor.diff.DerivedMigration;
import dev.querybundle.processor.diff.NonBlocking;
import dev.querybundle.processor.diff.SchemaDiff;
import dev.querybundle.processor.diff.plan.Intent;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.schema.SchemaPart;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Derives a migration on scratch databases.
 *
 * @param wanted the path of the wanted schema, as the user wrote it
 */
record Derivation(
    String wanted, Intent intent, boolean nonBlocking, Project project, Terminal terminal) {
  private static final Pattern STORED_PRAGMA =
      Pattern.compile(
          "(?is)PRAGMA\\b.*\\b(user_version|application_id|journal_mode|auto_vacuum|page_size)\\b.*");

  DerivedMigration from(List<SchemaPart> current, Dialect dialect) throws SQLException {
    Path path = terminal.folder().resolve(Located.forDialect(wanted, dialect));
    if (!Files.exists(path)) {
      throw Failure.usage(
          "there is no %1$s; start it with: schema dump --output %1$s"
              .formatted(terminal.show(path)));
    }
    try (Activity activity = new Activity(terminal, "Loading the wanted schema");
        ScratchDatabases scratches = new ScratchDatabases(dialect, project, terminal)) {
      List<SchemaPart> scripts = project.read(path, dialect).scripts();
      SchemaState target = SchemaDiff.read(scratches.load(scripts), dialect);
      scripts.forEach(script -> warnOfData(script.file(), dialect));
      activity.now("Loading the migrations and proving the new one");
      DerivedMigration migration =
          SchemaDiff.between(scratches.load(current), target, dialect, intent);
      migration =
          AccessRules.in(current, dialect).complete(migration, AccessRules.in(scripts, dialect));
      return nonBlocking && !migration.isEmpty()
          ? NonBlocking.of(migration, scratches.load(current), intent)
          : migration;
    }
  }

  private void warnOfData(SourceFile script, Dialect dialect) {
    ScriptStatement.split(script.text(), dialect).stream()
        .filter(statement -> storesData(statement.sql(), dialect))
        .findFirst()
        .ifPresent(
            first ->
                terminal.note(
                    "warning: %s: a diff leaves out rows and pragmas; add any new ones to the migration"
                        .formatted(script.at(first.start()))));
  }

  private static boolean storesData(String sql, Dialect dialect) {
    return new Lexer(sql, dialect)
            .at(0)
            .isAny("INSERT", "COPY", "REPLACE", "UPDATE", "DELETE", "MERGE", "WITH")
        || STORED_PRAGMA.matcher(sql).matches();
  }
}
