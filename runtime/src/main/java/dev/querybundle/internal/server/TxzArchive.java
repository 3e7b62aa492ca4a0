package dev.querybundle.internal.server;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks a tar compressed with xz. No other class needs the optional libraries for those. */
final class TxzArchive {
  private TxzArchive() {}

  /** Unpacks into an empty folder, for any user to read, and returns the entries' names. */
  static List<String> unpack(InputStream archive, Path folder) throws IOException {
    Path root = folder.toRealPath();
    List<String> names = new ArrayList<>();
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive)), "UTF-8")) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path path = inside(root, root.resolve(entry.getName()), entry);
        Path parent = Files.createDirectories(Objects.requireNonNull(path.getParent()));
        if (entry.isDirectory()) {
          Files.createDirectories(path);
        } else if (entry.isSymbolicLink()) {
          // Earlier links may lie on the way, so only the real parent tells where ".." leads.
          Path target = Path.of(entry.getLinkName()).normalize();
          inside(root, parent.toRealPath().resolve(target), entry);
          Files.createSymbolicLink(path, target);
        } else if (entry.isLink()) {
          Files.copy(inside(root, root.resolve(entry.getLinkName()), entry), path);
        } else {
          Files.copy(tar, path);
        }
        if (!entry.isSymbolicLink()) {
          permit(path, entry.isDirectory() || (entry.getMode() & 0100) != 0);
        }
        names.add(entry.getName());
      }
    }
    permit(root, true);
    return names;
  }

  private static Path inside(Path root, Path path, TarArchiveEntry entry) throws IOException {
    Path normal = path.normalize();
    if (!normal.startsWith(root)) {
      throw new IOException("the archive's entry " + entry.getName() + " leaves its folder");
    }
    return normal;
  }

  /** Whatever the umask, since root runs the programs as another user. */
  private static void permit(Path path, boolean executable) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    if (view != null) {
      view.setPermissions(PosixFilePermissions.fromString(executable ? "rwxr-xr-x" : "rw-r--r--"));
    }
  }
}
