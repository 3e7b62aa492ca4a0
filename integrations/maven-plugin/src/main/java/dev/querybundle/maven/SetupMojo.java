package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Creates the database and the migrations folder, and runs the migrations. */
@Mojo(name = "setup", threadSafe = true)
public final class SetupMojo extends CommandMojo {
  /** Called by Maven. */
  public SetupMojo() {
    super(Kind.MIGRATES, "setup");
  }
}
