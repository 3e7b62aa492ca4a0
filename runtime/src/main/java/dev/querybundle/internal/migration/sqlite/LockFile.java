package dev.querybundle.internal.migration.sqlite;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lock beside a SQLite file that outlasts transactions, and that dies with its process. */
final class LockFile implements AutoCloseable {
  /** Closing any channel on a file drops the process's lock, so no second one may be opened. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private LockFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static Optional<LockFile> tryLock(String database) throws SQLException {
    Path path = Path.of(database + "-migrating");
    if (!OPEN.add(path)) {
      return Optional.empty();
    }
    LockFile file;
    try {
      file =
          new LockFile(
              path, FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    } catch (IOException e) {
      OPEN.remove(path);
      throw failure(path, e);
    }
    boolean locked = false;
    try {
      locked = file.channel.tryLock() != null;
      return locked ? Optional.of(file) : Optional.empty();
    } catch (OverlappingFileLockException heldInAnotherClassLoader) {
      return Optional.empty();
    } catch (IOException e) {
      throw failure(path, e);
    } finally {
      if (!locked) {
        file.close();
      }
    }
  }

  void delete() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException stillOpen) {
      // The file does no harm where the system will not delete an open one.
    }
  }

  @Override
  public void close() throws SQLException {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(path, e);
    } finally {
      OPEN.remove(path);
    }
  }

  private static SQLException failure(Path path, IOException cause) {
    return new SQLException("cannot use the lock file " + path + ": " + cause, cause);
  }
}
