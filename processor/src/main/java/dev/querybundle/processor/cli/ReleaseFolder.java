package dev.querybundle.processor.cli;

import dev.querybundle.internal.server.Folders;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.read.Located;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The project as last released: a folder, or a copy of a git revision that closing deletes. */
record ReleaseFolder(Path path, @Nullable Path temporary) implements AutoCloseable {
  /** Takes a folder's path, else a revision of the repository that the current folder is in. */
  static ReleaseFolder of(String name, Terminal terminal) throws IOException {
    Optional<Path> folder = Located.resolve(terminal.folder(), name).filter(Files::isDirectory);
    if (folder.isPresent()) {
      return new ReleaseFolder(folder.get(), null);
    }
    Path temporary = Files.createTempDirectory("querybundle-release").toRealPath();
    try {
      return new ReleaseFolder(checkOut(name, terminal.folder(), temporary), temporary);
    } catch (IOException | RuntimeException e) {
      Folders.delete(temporary);
      throw e;
    }
  }

  /**
   * Goes through an index of its own, so the repository is only read. Unlike an archive this keeps
   * what is marked export-ignore. It copies the whole tree, since a schema may lie above its
   * module.
   */
  private static Path checkOut(String revision, Path project, Path temporary) throws IOException {
    String tree;
    try {
      tree =
          git(
              project,
              temporary,
              "rev-parse",
              "--verify",
              "--end-of-options",
              revision + "^{tree}");
    } catch (IOException e) {
      throw Failure.usage(
          "\"%s\" is neither a folder nor a git revision (%s); in a shallow clone, fetch it first"
              .formatted(revision, e.getMessage()));
    }
    String prefix = git(project, temporary, "rev-parse", "--show-prefix");
    Path top = project.toRealPath().resolve(git(project, temporary, "rev-parse", "--show-cdup"));
    Path copy = Files.createDirectory(temporary.resolve("tree"));
    git(top, temporary, "read-tree", tree);
    git(top, temporary, "checkout-index", "--all", "--prefix=" + copy + "/");
    if (!Files.isDirectory(copy.resolve(prefix))) {
      throw Failure.usage(
          "%s has no folder %s; if the project is new, leave out --against; if it has moved, check that release out and give the project's folder in it"
              .formatted(revision, prefix));
    }
    return copy.resolve(prefix);
  }

  private static String git(Path folder, Path temporary, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("git"));
    for (String setting : List.of("sparseCheckout", "splitIndex", "fsmonitor")) {
      command.addAll(List.of("-c", "core." + setting + "="));
    }
    command.addAll(List.of("-c", "core.hooksPath=" + temporary.resolve("no-hooks")));
    command.addAll(List.of(arguments));
    Path errors = temporary.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors.toFile());
    builder.environment().put("GIT_INDEX_FILE", temporary.resolve("index").toString());
    builder.environment().put("GIT_LFS_SKIP_SMUDGE", "1");
    Process process = builder.start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(
          "git: " + new String(Files.readAllBytes(errors), StandardCharsets.UTF_8).strip());
    }
    return output.replaceFirst("\\R\\z", "");
  }

  /** Whether a bundle was found in this copy, where that lies inside the project's own folder. */
  boolean holds(BundleRequest request, Path project) {
    return !project.startsWith(path)
        && request.roots().stream().anyMatch(root -> root.startsWith(path));
  }

  /** The bundles that the same command would find in the release, but for those of its tests. */
  List<BundleRequest> requests(BundleOptions bundles, ProjectOptions options, Terminal today) {
    // The .env file is seldom committed, and may be what tells the dialect and the schema.
    Map<String, String> variables = new HashMap<>(today.environment());
    today.variable("DATABASE_URL").ifPresent(url -> variables.put("DATABASE_URL", url));
    today
        .variable("MIGRATION_DIRECTORY")
        .ifPresent(schema -> variables.put("MIGRATION_DIRECTORY", relative(schema, today)));
    Terminal terminal = new Terminal(variables, path, today.out(), today.err());
    ProjectOptions moved = options.withPaths(each -> relative(each, today));
    BundleOptions queries = new BundleOptions();
    bundles.paths.forEach(each -> queries.paths.add(relative(each, today)));
    Project project = new Project(moved, terminal);
    try {
      List<BundleRequest> all = queries.requests(moved, project, terminal);
      List<BundleRequest> deployed =
          IntStream.range(0, all.size())
              .filter(i -> all.size() == 1 || !project.annotations().get(i).sources().isTest())
              .mapToObj(all::get)
              .toList();
      return deployed.isEmpty() ? all : deployed;
    } catch (Failure failure) {
      throw new Failure(failure.code(), "in the last release: " + failure.getMessage());
    }
  }

  /** A flag's path from the project's folder, so that it names the release's file from there. */
  private String relative(String flag, Terminal today) {
    Path file = today.folder().resolve(flag).normalize();
    Path relative = today.folder().relativize(file);
    if (!path.equals(today.folder()) && path.resolve(relative).normalize().equals(file)) {
      throw Failure.usage(
          flag + " is the same file for both releases; run this in the folder that holds it");
    }
    return Path.of(flag).isAbsolute() ? relative.toString() : flag;
  }

  @Override
  public void close() throws IOException {
    if (temporary != null) {
      Folders.delete(temporary);
    }
  }
}
