package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Records that a database with no history is at a version. */
@Mojo(name = "baseline", threadSafe = true)
public final class BaselineMojo extends CommandMojo {
  /** Called by Maven. */
  public BaselineMojo() {
    super(Kind.DATABASE, "migration", "baseline");
  }
}
