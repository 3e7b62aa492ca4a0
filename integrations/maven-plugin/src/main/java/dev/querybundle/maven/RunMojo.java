package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Runs a query, and prints its rows. */
@Mojo(name = "run", threadSafe = true)
public final class RunMojo extends CommandMojo {
  /** Called by Maven. */
  public RunMojo() {
    super(Kind.DATABASE, "run");
  }
}
