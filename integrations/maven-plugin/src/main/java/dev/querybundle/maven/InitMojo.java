package dev.querybundle.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Adds an annotation and a first bundle to a project that has migrations. */
@Mojo(name = "init", threadSafe = true)
public final class InitMojo extends CommandMojo {
  /** Called by Maven. */
  public InitMojo() {
    super(Kind.FILES, "init");
  }
}
