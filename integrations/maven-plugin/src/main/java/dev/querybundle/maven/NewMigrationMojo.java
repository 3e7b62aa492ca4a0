package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Writes a new migration: empty, or derived from the schema that you want. */
@Mojo(name = "new-migration", threadSafe = true)
public final class NewMigrationMojo extends CommandMojo {
  /** Called by Maven. */
  public NewMigrationMojo() {
    super(Kind.FILES, "migration", "generate");
  }
}
