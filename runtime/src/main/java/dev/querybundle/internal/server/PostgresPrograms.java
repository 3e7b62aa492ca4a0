package dev.querybundle.internal.server;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder that holds PostgreSQL's server programs, and a way to run them. */
public final class PostgresPrograms {
  /** What to tell a person who has no PostgreSQL. */
  public static final String HOW_TO_INSTALL =
      "install PostgreSQL's server (on Debian: apt-get install postgresql), or name its bin folder"
          + " in QUERYBUNDLE_POSTGRES_BIN";

  private static final List<String> VERSIONED_FOLDERS =
      List.of("/usr/lib/postgresql", "/usr", "/opt/homebrew/opt", "/usr/local/opt");
  private static final Pattern NOT_DIGITS = Pattern.compile("\\D");
  private static final String UNPRIVILEGED_USER = "nobody";

  private final Path bin;

  private PostgresPrograms(Path bin) {
    this.bin = bin;
  }

  /**
   * Finds the programs: in {@code QUERYBUNDLE_POSTGRES_BIN} alone if that is set, else on the
   * {@code PATH}, else the newest where packages install them.
   */
  public static Optional<PostgresPrograms> find() {
    String named = System.getenv("QUERYBUNDLE_POSTGRES_BIN");
    if (named != null && !named.isEmpty()) {
      return in(Path.of(named));
    }
    Stream<Path> onPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .map(Path::of);
    return Stream.concat(onPath, VERSIONED_FOLDERS.stream().flatMap(PostgresPrograms::newestFirst))
        .flatMap(folder -> in(folder).stream())
        .findFirst();
  }

  /** Returns the programs in this folder, if it holds the server. */
  public static Optional<PostgresPrograms> in(Path bin) {
    boolean complete =
        Stream.of("initdb", "pg_ctl", "postgres")
            .allMatch(
                name ->
                    Files.isExecutable(bin.resolve(name))
                        || Files.isExecutable(bin.resolve(name + ".exe")));
    return complete ? Optional.of(new PostgresPrograms(home(bin))) : Optional.empty();
  }

  /** A folder on the PATH may link to only some of the programs; their own folder has them all. */
  private static Path home(Path bin) {
    try {
      Path initdb = bin.resolve("initdb").toRealPath();
      boolean together = Files.isExecutable(initdb.resolveSibling("pg_ctl"));
      return together ? Objects.requireNonNull(initdb.getParent()) : bin.toAbsolutePath();
    } catch (IOException namedOtherwise) {
      return bin.toAbsolutePath();
    }
  }

  /** Returns the folder. */
  public Path folder() {
    return bin;
  }

  /**
   * Runs one of the programs to its end. The server refuses to run as root, so root runs it as
   * another user.
   *
   * @throws IOException with the program's output, if it fails
   */
  public void run(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (isRoot()) {
      command.addAll(List.of("runuser", "-u", UNPRIVILEGED_USER, "--"));
    }
    command.add(bin.resolve(program).toString());
    command.addAll(List.of(arguments));
    // Not a pipe: the server that pg_ctl leaves behind could hold it open.
    Path output = Files.createTempFile("querybundle-" + program, ".log");
    try {
      ProcessBuilder builder = new ProcessBuilder(command);
      builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
      builder.directory(bin.toFile()).redirectErrorStream(true).redirectOutput(output.toFile());
      if (builder.start().onExit().join().exitValue() != 0) {
        String text = new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
        throw new IOException(program + " failed: " + text.strip());
      }
    } finally {
      Files.delete(output);
    }
  }

  /** Makes a temporary folder that the programs may write to. The caller deletes it. */
  public Path newFolder() throws IOException {
    Path folder = Files.createTempDirectory("querybundle-postgres");
    if (isRoot()) {
      Files.setOwner(
          folder,
          folder
              .getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName(UNPRIVILEGED_USER));
    }
    return folder;
  }

  private static boolean isRoot() {
    return "root".equals(System.getProperty("user.name"));
  }

  private static Stream<Path> newestFirst(String parent) {
    File[] folders =
        new File(parent).listFiles((dir, name) -> name.matches("(postgresql@|pgsql-)?\\d{2}"));
    return folders == null
        ? Stream.empty()
        : Arrays.stream(folders)
            .sorted(
                Comparator.comparing(
                        (File folder) -> NOT_DIGITS.matcher(folder.getName()).replaceAll(""))
                    .reversed())
            .map(folder -> folder.toPath().resolve("bin"));
  }
}
