package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Resolves a migration that stopped outside a transaction. */
@Mojo(name = "repair", threadSafe = true)
public final class RepairMojo extends CommandMojo {
  /** Called by Maven. */
  public RepairMojo() {
    super(Kind.DATABASE, "migration", "repair");
  }
}
