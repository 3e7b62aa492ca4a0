package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Copies another tool's history. */
@Mojo(name = "take-over", threadSafe = true)
public final class TakeOverMojo extends CommandMojo {
  /** Called by Maven. */
  public TakeOverMojo() {
    super(Kind.DATABASE, "migration", "take-over");
  }
}
