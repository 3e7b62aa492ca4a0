package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Finds what compiles but is not safe to deploy. */
@Mojo(name = "vet", threadSafe = true)
public final class VetMojo extends CommandMojo {
  /** Called by Maven. */
  public VetMojo() {
    super(Kind.CHECKS, "vet");
  }
}
