package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Reverts the latest migration and applies it again. */
@Mojo(name = "redo", threadSafe = true)
public final class RedoMojo extends CommandMojo {
  /** Called by Maven. */
  public RedoMojo() {
    super(Kind.MIGRATES, "migration", "redo");
  }
}
