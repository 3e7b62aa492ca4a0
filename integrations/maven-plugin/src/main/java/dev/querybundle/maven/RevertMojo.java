package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Runs the latest migration's down script. */
@Mojo(name = "revert", threadSafe = true)
public final class RevertMojo extends CommandMojo {
  /** Called by Maven. */
  public RevertMojo() {
    super(Kind.DATABASE, "migration", "revert");
  }
}
