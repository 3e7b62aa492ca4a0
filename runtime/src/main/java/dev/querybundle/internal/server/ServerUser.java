package dev.querybundle.internal.server;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who runs the server: the current user, or {@code nobody} for root, whom PostgreSQL refuses. */
final class ServerUser {
  private static final String NOBODY = "nobody";

  private ServerUser() {}

  /** The command that runs this one as the server's user. */
  static List<String> command(List<String> command) {
    if (!isRoot()) {
      return command;
    }
    if (PostgresPrograms.onPath().anyMatch(bin -> Files.isExecutable(bin.resolve("runuser")))) {
      return Stream.concat(Stream.of("runuser", "-u", NOBODY, "--"), command.stream()).toList();
    }
    // Alpine has only su, which takes a line for a shell.
    String line =
        command.stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
    return List.of("su", "-s", "/bin/sh", "-c", line, NOBODY);
  }

  /** Whether the server's user can enter this folder of the current user's, given its real path. */
  static boolean canReach(Path folder) throws IOException {
    for (Path step = folder; isRoot() && step != null; step = step.getParent()) {
      if (!Files.getPosixFilePermissions(step).contains(PosixFilePermission.OTHERS_EXECUTE)) {
        return false;
      }
    }
    return true;
  }

  static void give(Path folder) throws IOException {
    if (isRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(NOBODY));
    }
  }

  private static boolean isRoot() {
    return File.separatorChar == '/' && "root".equals(System.getProperty("user.name"));
  }
}
