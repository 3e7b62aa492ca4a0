package dev.querybundle.processor.schema;

import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.processor.report.SourceFile;

/**
 * SQL that is ready to load.
 *
 * @param file with its placeholders replaced and its down section blanked
 */
public record SchemaScript(SourceFile file, String identity, Use use) implements SchemaPart {
  /** How a script is loaded. */
  public enum Use {
    MIGRATION,
    MIGRATION_OUTSIDE_TRANSACTION,
    /** What something else does at this point of the migrations. */
    ASSUMED_HERE,
    /** What something else creates: loaded last, unless a migration needs it sooner. */
    ASSUMED,
    /** The same before a data step: loaded as far as it does not need later migrations. */
    ASSUMED_IF_READY
  }

  /** A migration of exactly this text. */
  public static SchemaScript of(String name, String text) {
    return new SchemaScript(new SourceFile(name, text), LineEnds.asLineFeeds(text), Use.MIGRATION);
  }

  /** Whether the migrator runs it, rather than something else. */
  public boolean isMigration() {
    return use == Use.MIGRATION || use == Use.MIGRATION_OUTSIDE_TRANSACTION;
  }

  /** This script with edited statements. */
  public SchemaScript withText(String edited) {
    return new SchemaScript(new SourceFile(file.name(), edited), identity, use);
  }
}
