package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Prints the schema that the migrations add up to. */
@Mojo(name = "dump", threadSafe = true)
public final class DumpMojo extends CommandMojo {
  /** Called by Maven. */
  public DumpMojo() {
    super(Kind.FILES, "schema", "dump");
  }
}
