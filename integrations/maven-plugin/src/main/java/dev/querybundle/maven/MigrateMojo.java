package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Applies the pending migrations. */
@Mojo(name = "migrate", threadSafe = true)
public final class MigrateMojo extends CommandMojo {
  /** Called by Maven. */
  public MigrateMojo() {
    super(Kind.MIGRATES, "migration", "run");
  }
}
