package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Prints a starting bundle for the schema's tables. */
@Mojo(name = "scaffold", threadSafe = true)
public final class ScaffoldMojo extends CommandMojo {
  /** Called by Maven. */
  public ScaffoldMojo() {
    super(Kind.FILES, "scaffold");
  }
}
