package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns a script's file into what the build loads, as the migrator turns it into what it runs. */
record ScriptPreparer(Dialect dialect, Map<String, String> values) {
  private static final Pattern ENVSUB =
      Pattern.compile("(?is)--\\s*\\+goose\\s+ENVSUB\\s+ON(.*?)(?:\\+goose\\s+ENVSUB\\s+OFF|\\z)");

  /**
   * Reports what would keep a migration from running as its author meant, and finds its down
   * section.
   */
  void check(MigrationSource script, Report report) {
    Sections sections = Sections.of(script.up.text(), dialect);
    if (script.down == null && sections.down() != null) {
      script.down = script.up;
    }
    for (Token comment : sections.unknown()) {
      report.add(
          Message.MIGRATION_FILE,
          script.up.at(comment.start()),
          "this marks no section and is no known option; correct its spelling");
    }
    if (ENVSUB
        .matcher(placeholdersOf(script).fill(script.up.text()))
        .results()
        .anyMatch(lines -> lines.group(1).contains("$"))) {
      report.add(
          Message.MIGRATION_FILE,
          Place.whole(script.up.name()),
          "under ENVSUB, only ${NAME} with a value among the placeholders is replaced; give each one, and leave any other $ outside");
    }
    try {
      isWanted(script);
    } catch (IllegalArgumentException e) {
      report.add(
          Message.MIGRATION_FILE,
          Place.whole(script.up.name() + ".conf"),
          "shouldExecute cannot be evaluated, as "
              + e.getMessage()
              + "; correct it, or give a value with placeholders");
    }
  }

  /** Whether it runs under the build's placeholders. */
  boolean isWanted(MigrationSource script) {
    return script.condition.isEmpty()
        || builtIn(script.path).with(values).satisfy(script.condition);
  }

  /** A migration's script, or the start of it. */
  SchemaScript migration(MigrationSource script, SourceFile file) {
    Sections sections = Sections.of(placeholdersOf(script).fill(file.text()), dialect);
    String identity = identity(file, script.replacesPlaceholders);
    if (sections.down() != null
        && !ScriptStatement.split(sections.down().text(), dialect).isEmpty()) {
      // An analysis of the same text in which the down section ran must not be taken for this
      // one's.
      identity += "\0up";
    }
    return new SchemaScript(
        new SourceFile(file.name(), sections.up().text()),
        identity,
        script.transactional && sections.up().transactional()
            ? SchemaScript.Use.MIGRATION
            : SchemaScript.Use.MIGRATION_OUTSIDE_TRANSACTION);
  }

  SchemaScript assumed(SourceFile file, SchemaScript.Use use) {
    String text =
        Sections.of(builtIn(file.name()).with(values).fill(file.text()), dialect).up().text();
    return new SchemaScript(
        new SourceFile(file.name(), text), identity(file, true) + "\0assumed", use);
  }

  /** The built-in values are constant, and so are left out. */
  private String identity(SourceFile file, boolean replaced) {
    String text = LineEnds.asLineFeeds(file.saved());
    return replaced ? Placeholders.NONE.with(values).fill(text) : text;
  }

  private Placeholders placeholdersOf(MigrationSource script) {
    return script.replacesPlaceholders ? builtIn(script.path).with(values) : Placeholders.NONE;
  }

  /** The same on every machine, so that the generated code and the saved analysis are too. */
  private Placeholders builtIn(String script) {
    String schema =
        switch (dialect) {
          case SQLITE -> "main";
          case POSTGRESQL -> "public";
        };
    return Placeholders.builtIn(
        script, schema, "postgres", "postgres", LocalDateTime.of(2000, 1, 1, 0, 0), ".");
  }
}
