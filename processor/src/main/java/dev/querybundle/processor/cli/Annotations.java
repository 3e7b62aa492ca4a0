package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Finds the annotated packages under a folder. */
final class Annotations extends SimpleFileVisitor<Path> {
  private static final Set<String> BUILD_OUTPUT =
      Set.of("target", "build", "out", "bin", "node_modules");

  private final Terminal terminal;
  private final List<Annotation> found = new ArrayList<>();

  private Annotations(Terminal terminal) {
    this.terminal = terminal;
  }

  static List<Annotation> under(Terminal terminal) {
    Annotations visitor = new Annotations(terminal);
    try {
      Files.walkFileTree(terminal.folder(), visitor);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    visitor.found.sort(Comparator.comparing(Annotation::folder));
    return List.copyOf(visitor.found);
  }

  @Override
  public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
    Path inside = terminal.folder().relativize(folder);
    String name = String.valueOf(inside.getFileName());
    // Under src, such a name is a package's.
    boolean output =
        BUILD_OUTPUT.contains(name) && !inside.toString().matches("(.*[/\\\\])?src[/\\\\].*");
    return name.startsWith(".") || output ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
    if (file.endsWith("package-info.java") && Files.isRegularFile(file)) {
      // A comment in another encoding must not hide the annotation.
      String source = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
      Annotation.in(file, source, terminal.show(file)).ifPresent(found::add);
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
    return FileVisitResult.CONTINUE;
  }
}
