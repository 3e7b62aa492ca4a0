package dev.querybundle.maven;

import dev.querybundle.processor.tracking.TrackedOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.maven.model.Build;
import org.apache.maven.model.Resource;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.project.MavenProject;

/** Has Maven compile again if a bundle's files, or the compiler's settings, have changed. */
@Mojo(name = "track", defaultPhase = LifecyclePhase.PROCESS_RESOURCES, threadSafe = true)
public final class TrackMojo extends AbstractMojo {
  private final MavenProject project;

  /** Called by Maven. */
  @Inject
  public TrackMojo(MavenProject project) {
    this.project = project;
  }

  @Override
  public void execute() throws MojoExecutionException {
    if (project.getPackaging().equals("pom")) {
      return;
    }
    Build build = project.getBuild();
    String settings =
        Stream.concat(
                new CompilerSettings(project).configurations().map(Object::toString),
                Stream.concat(build.getResources().stream(), build.getTestResources().stream())
                    .map(Resource::getDirectory))
            .collect(Collectors.joining("\n"));
    for (String output : List.of(build.getOutputDirectory(), build.getTestOutputDirectory())) {
      Path classes = Path.of(output);
      try {
        new TrackedOutput(classes).beginBuild(settings, reason -> invalidate(classes, reason));
      } catch (IOException | UncheckedIOException e) {
        throw new MojoExecutionException("Cannot track the bundles of " + classes + ": " + e, e);
      }
    }
  }

  /** Maven compiles a whole module, in each build until it succeeds, if a source has no class. */
  private void invalidate(Path classes, String reason) throws IOException {
    if (!Files.isDirectory(classes)) {
      return;
    }
    List<Path> stale;
    try (Stream<Path> files = Files.walk(classes)) {
      stale = files.filter(file -> file.endsWith("package-info.class")).toList();
    }
    for (Path file : stale) {
      Files.delete(file);
    }
    if (!stale.isEmpty()) {
      getLog().info("The bundles in " + classes.getFileName() + " are out of date: " + reason);
    }
  }
}
