package dev.querybundle.maven;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Finds the modules of a build that have a bundle. */
final class BundleModules {
  private static final Pattern ANNOTATION =
      Pattern.compile("(?m)^[^/*\\n]*@\\s*(dev\\.querybundle\\.)?QueryBundle\\b");

  private BundleModules() {}

  /** Those with an annotated package, or with the one of this name. */
  static List<MavenProject> among(List<MavenProject> modules, @Nullable String packageName) {
    Path file =
        Path.of(Objects.requireNonNullElse(packageName, "").replace('.', '/'), "package-info.java");
    return modules.stream()
        .filter(
            module ->
                Stream.concat(
                        module.getCompileSourceRoots().stream(),
                        module.getTestCompileSourceRoots().stream())
                    .map(Path::of)
                    .filter(Files::isDirectory)
                    .anyMatch(root -> hasAnnotated(root, file)))
        .toList();
  }

  private static boolean hasAnnotated(Path root, Path name) {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(each -> each.endsWith(name)).toList()) {
        // Any bytes are text in this encoding, and the annotation is ASCII in all.
        if (ANNOTATION.matcher(Files.readString(file, StandardCharsets.ISO_8859_1)).find()) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
