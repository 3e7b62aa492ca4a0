package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Compares the database's history, tables and columns with the migrations. */
@Mojo(name = "verify", threadSafe = true)
public final class VerifyMojo extends CommandMojo {
  /** Called by Maven. */
  public VerifyMojo() {
    super(Kind.DATABASE, "migration", "verify");
  }
}
