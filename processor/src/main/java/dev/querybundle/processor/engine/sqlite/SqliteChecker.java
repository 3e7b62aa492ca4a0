package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A schema loaded into an in-memory SQLite. */
public final class SqliteChecker implements Checker {
  /** Pragmas that would change the whole process if they were compiled. */
  static final Set<String> PROCESS_PRAGMAS =
      Set.of("hard_heap_limit", "soft_heap_limit", "temp_store_directory", "data_store_directory");

  private final SqliteScratch scratch;
  private final List<DeclaredFunction> functions;
  private final SqliteCatalog catalog;

  SqliteChecker(SqliteScratch scratch, List<DeclaredFunction> functions) {
    this.scratch = scratch;
    this.functions = List.copyOf(functions);
    this.catalog = new SqliteCatalog(scratch, functions);
  }

  /** Whether SQLite can run in this process; if not, the report says what to do. */
  public static boolean starts(Place place, Report report) {
    try {
      new SqliteScratch().close();
      return true;
    } catch (IllegalStateException | UnsatisfiedLinkError noLibrary) {
      String folder = System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir"));
      report.add(
          Message.SET_UP,
          place,
          "SQLite's native library cannot be unpacked and loaded in "
              + folder
              + "; give the build's JVM -Dorg.sqlite.tmpdir with a folder in which it may write and run programs");
      return false;
    }
  }

  /** Loads the scripts in order; empty, with the error reported, if one is refused. */
  public static Optional<Checker> open(
      List<? extends SchemaPart> scripts, List<DeclaredFunction> functions, Report report) {
    Optional<SqliteScratch> loaded = load(scripts, functions, report);
    loaded.ifPresent(scratch -> scratch.command("PRAGMA foreign_keys = ON"));
    return loaded.map(scratch -> new SqliteChecker(scratch, functions));
  }

  /** Loads the scripts as {@link #open} does, and gives the database for the caller to close. */
  public static Optional<Connection> connect(List<? extends SchemaPart> scripts, Report report) {
    return load(scripts, List.of(), report).map(SqliteScratch::connection);
  }

  static Optional<SqliteScratch> load(
      List<? extends SchemaPart> scripts, List<DeclaredFunction> functions, Report report) {
    SqliteScratch scratch = new SqliteScratch();
    boolean loaded = false;
    try {
      loaded =
          declare(scratch, functions, report)
              && new SqliteLoader(scratch, functions, report).load(scripts);
      return loaded ? Optional.of(scratch) : Optional.empty();
    } finally {
      if (!loaded) {
        scratch.close();
      }
    }
  }

  private static boolean declare(
      SqliteScratch scratch, List<DeclaredFunction> functions, Report report) {
    for (DeclaredFunction function : functions) {
      try {
        scratch.declare(function);
      } catch (SQLException | IllegalArgumentException e) {
        String text =
            "SQLite cannot have a function \"%s\" of %s arguments; correct its declaration"
                .formatted(function.name(), function.arguments().size());
        report.add(Message.SET_UP, Place.whole("$functions"), text);
        return false;
      }
    }
    return true;
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public Verdict check(Probe probe, Consumer<Accepted> visitor) {
    List<Tokens> statements =
        probe.statements().stream().map(sql -> Tokens.of(sql, Dialect.SQLITE)).toList();
    if (statements.stream().noneMatch(SqliteChecker::changesSchema)) {
      return check(statements, visitor);
    }
    scratch.command("BEGIN");
    try {
      // Seed rows must not stand in the way of a DROP.
      scratch.command("PRAGMA defer_foreign_keys = ON");
      return check(statements, visitor);
    } finally {
      // An interrupted statement has ended the transaction already; a savepoint opens one again.
      scratch.command("SAVEPOINT ending");
      scratch.command("ROLLBACK");
    }
  }

  private Verdict check(List<Tokens> statements, Consumer<Accepted> visitor) {
    List<Finding> findings = new ArrayList<>();
    SqliteCatalog current = catalog;
    for (int i = 0; i < statements.size(); i++) {
      Tokens tokens = statements.get(i);
      try {
        visitor.accept(new Accepted(i, current, labels(tokens), List.of(), List.of()));
        if (changesSchema(tokens)) {
          scratch.runBriefly(tokens.sql());
          current = new SqliteCatalog(scratch, functions);
        }
      } catch (SQLException e) {
        findings.add(
            new SqliteDiagnosis(scratch, current, tokens, i, SqliteScratch.reason(e)).finding());
        if (changesSchema(tokens)) {
          break;
        }
      }
    }
    return new Verdict(List.copyOf(findings), Map.of());
  }

  private List<String> labels(Tokens tokens) throws SQLException {
    if (tokens.size() == 0) {
      return List.of();
    }
    if (SqliteRewrites.pragma(tokens) >= 0) {
      return pragmaLabels(tokens);
    }
    String strict = SqliteRewrites.strictlyQuoted(tokens);
    List<String> labels = scratch.labels(strict);
    // A column with no alias is labelled with its text, quotes and all.
    return strict.equals(tokens.sql()) ? labels : scratch.labels(tokens.sql());
  }

  /** Compiling a pragma obeys it, so one that may set something gets a database of its own. */
  private List<String> pragmaLabels(Tokens tokens) throws SQLException {
    String name = Names.lower(tokens.name(SqliteRewrites.pragma(tokens)));
    if (name.endsWith("_check")) {
      return scratch.labels(tokens.sql());
    }
    if (PROCESS_PRAGMAS.contains(name)) {
      scratch.labels(SqliteRewrites.disarmed(tokens).sql());
      boolean sets = tokens.size() > SqliteRewrites.pragma(tokens) + 1;
      return sets && name.endsWith("_directory") ? List.of() : List.of(name);
    }
    try (SqliteScratch spare = new SqliteScratch()) {
      return spare.labels(tokens.sql());
    }
  }

  private static boolean changesSchema(Tokens tokens) {
    return tokens.startWith("CREATE|ALTER|DROP");
  }

  @Override
  public void close() {
    scratch.close();
  }
}
