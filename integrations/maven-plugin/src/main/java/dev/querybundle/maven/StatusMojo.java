package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Shows where each migration stands. */
@Mojo(name = "status", threadSafe = true)
public final class StatusMojo extends CommandMojo {
  /** Called by Maven. */
  public StatusMojo() {
    super(Kind.DATABASE, "migration", "status");
  }
}
