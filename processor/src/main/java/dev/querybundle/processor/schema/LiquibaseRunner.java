package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import liquibase.ChecksumVersion;
import liquibase.Contexts;
import liquibase.LabelExpression;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.change.Change;
import liquibase.change.core.ExecuteShellCommandChange;
import liquibase.change.custom.CustomChangeWrapper;
import liquibase.changelog.ChangeLogParameters;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.LiquibaseException;
import liquibase.logging.core.NoOpLogService;
import liquibase.parser.ChangeLogParserFactory;
import liquibase.resource.CompositeResourceAccessor;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.resource.ResourceAccessor;
import liquibase.sql.visitor.AbstractSqlVisitor;
import liquibase.ui.LoggerUIService;

/** Has Liquibase parse and apply a changelog, quietly and without contacting its makers. */
record LiquibaseRunner(Changelog changelog, Dialect dialect) {
  private interface Work<T> {
    T with(ResourceAccessor files) throws LiquibaseException, IOException, SQLException;
  }

  /**
   * The changelogs' texts, and each change set's checksum, which covers the files that it loads.
   */
  String identity() throws SQLException {
    return inScope(
        files -> {
          Database database = DatabaseFactory.getInstance().getDatabase(dialect.key());
          StringBuilder identity = new StringBuilder();
          Set<String> paths = new HashSet<>();
          for (ChangeSet each : parse(database, files).getChangeSets()) {
            String path = each.getChangeLog().getPhysicalFilePath();
            if (paths.add(path)) {
              try (InputStream in = files.getExisting(path).openInputStream()) {
                identity.append(Checksum.of(new String(in.readAllBytes(), StandardCharsets.UTF_8)));
              }
            }
            identity.append(each.generateCheckSum(ChecksumVersion.V9));
          }
          return identity.toString();
        });
  }

  void update(Connection connection, UnaryOperator<String> confine, Report report)
      throws SQLException {
    inScope(
        files -> {
          Database database =
              DatabaseFactory.getInstance()
                  .findCorrectDatabaseImplementation(new JdbcConnection(connection));
          DatabaseChangeLog parsed = parse(database, files);
          for (ChangeSet each : parsed.getChangeSets()) {
            each.addSqlVisitor(new Confining(confine));
            for (Change change : List.copyOf(each.getChanges())) {
              if (change instanceof ExecuteShellCommandChange
                  || change instanceof CustomChangeWrapper) {
                each.setIgnore(true);
                report.add(
                    Message.STATEMENT_SKIPPED,
                    Place.whole(changelog.file().name()),
                    "the change set " + each,
                    "the build runs none of your programs or classes, so declare what it creates with assume");
              }
            }
          }
          new Liquibase(parsed, files, database)
              .update(
                  new Contexts(changelog.properties().get("liquibase.contexts")),
                  new LabelExpression(changelog.properties().get("liquibase.labels")));
          connection.setAutoCommit(true);
          for (String table :
              List.of(
                  database.getDatabaseChangeLogTableName(),
                  database.getDatabaseChangeLogLockTableName())) {
            new OneOffSql(connection)
                .execute(
                    "DROP TABLE IF EXISTS "
                        + database.escapeTableName(null, database.getLiquibaseSchemaName(), table));
          }
          return true;
        });
  }

  private DatabaseChangeLog parse(Database database, ResourceAccessor files)
      throws LiquibaseException {
    ChangeLogParameters parameters = new ChangeLogParameters(database);
    changelog.properties().forEach(parameters::set);
    return ChangeLogParserFactory.getInstance()
        .getParser(changelog.path(), files)
        .parse(changelog.path(), parameters, files);
  }

  /** One at a time, since Liquibase keeps its services in singletons. */
  private <T> T inScope(Work<T> work) throws SQLException {
    Thread thread = Thread.currentThread();
    ClassLoader callers = thread.getContextClassLoader();
    // Liquibase finds its own parts through this loader, and javac's does not see the processor
    // path.
    thread.setContextClassLoader(LiquibaseRunner.class.getClassLoader());
    synchronized (LiquibaseRunner.class) {
      try {
        // Folders hold nothing open, so there is nothing to close.
        CompositeResourceAccessor files = new CompositeResourceAccessor();
        for (Path folder : changelog.folders()) {
          files.addResourceAccessor(new DirectoryResourceAccessor(folder));
        }
        Map<String, Object> settings =
            Map.of(
                "liquibase.analytics.enabled",
                false,
                "liquibase.secureParsing",
                true,
                "liquibase.duplicateFileMode",
                "WARN",
                "liquibase.command.showSummary",
                "OFF",
                "liquibase.command.showSummaryOutput",
                "LOG",
                Scope.Attr.logService.name(),
                new NoOpLogService(),
                Scope.Attr.ui.name(),
                new LoggerUIService(),
                Scope.Attr.resourceAccessor.name(),
                files);
        return Scope.child(settings, () -> work.with(files));
      } catch (Exception e) {
        throw new SQLException(reason(e), e);
      } finally {
        thread.setContextClassLoader(callers);
      }
    }
  }

  /** Each of Liquibase's exceptions repeats its cause, after the cause's class name. */
  private static String reason(Exception failure) {
    return String.valueOf(failure.getMessage())
        .replaceAll("([a-z]\\w*\\.)+\\w+Exception: ", "")
        .replaceAll("\\s+", " ")
        .strip();
  }

  /** Edits the SQL of a change set. */
  private static final class Confining extends AbstractSqlVisitor {
    private final UnaryOperator<String> confine;

    Confining(UnaryOperator<String> confine) {
      this.confine = confine;
    }

    @Override
    public String modifySql(String sql, Database database) {
      return confine.apply(sql);
    }

    @Override
    public String getName() {
      return "confine";
    }
  }
}
