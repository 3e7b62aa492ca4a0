package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Checks the queries as the compiler does, and refreshes the saved analysis. */
@Mojo(name = "check", threadSafe = true)
public final class CheckMojo extends CommandMojo {
  /** Called by Maven. */
  public CheckMojo() {
    super(Kind.CHECKS, "check");
  }
}
