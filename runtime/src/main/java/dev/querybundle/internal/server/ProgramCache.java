package dev.querybundle.internal.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;

/** Unpacked archives of PostgreSQL's programs, each in a folder named for its content. */
final class ProgramCache {
  private static final String VARIABLE = "QUERYBUNDLE_CACHE";

  /** Lists what was unpacked, to tell when a cleaner has deleted some of it. */
  private static final String CONTENTS = ".contents";

  /**
   * A file lock belongs to the whole JVM, so its threads must take turns before they ask for it. A
   * string literal is one object in all class loaders, such as those of a parallel Maven build.
   */
  private static final Object JVM_LOCK = "dev.querybundle.internal.server.ProgramCache";

  private ProgramCache() {}

  /** The user's cache folder. */
  static Path folder() {
    return variable(VARIABLE).orElseGet(() -> platformFolder().resolve("querybundle"));
  }

  private static Path platformFolder() {
    String os = System.getProperty("os.name", "");
    Path home = Path.of(System.getProperty("user.home", ""));
    if (os.startsWith("Windows")) {
      return variable("LOCALAPPDATA").orElse(home.resolve("AppData/Local"));
    }
    return os.startsWith("Mac")
        ? home.resolve("Library/Caches")
        : variable("XDG_CACHE_HOME").filter(Path::isAbsolute).orElse(home.resolve(".cache"));
  }

  /** The path in an environment variable, unless that is unset or empty. */
  static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }

  /** Returns the folder that holds the archive's files, and unpacks them if any is missing. */
  static Path unpacked(URL archive, Path cache) throws IOException {
    try {
      Path home = cache.toAbsolutePath().resolve("postgres-" + digest(archive));
      if (!isIntact(home)) {
        Files.createDirectories(cache);
        unpackInTurn(archive, home);
      }
      requireOwn(home);
      return home.toRealPath();
    } catch (IOException e) {
      throw new IOException(
          "cannot unpack %s into %s, which %s can move: %s".formatted(archive, cache, VARIABLE, e),
          e);
    } catch (NoClassDefFoundError e) {
      throw new IOException(
          "to unpack the PostgreSQL artifact, add org.apache.commons:commons-compress:1.28.0 and"
              + " org.tukaani:xz:1.12 beside it",
          e);
    }
  }

  /** Only the lock's holder writes, so whatever it finds half made is a killed build's. */
  private static void unpackInTurn(URL archive, Path home) throws IOException {
    synchronized (JVM_LOCK) {
      try (FileChannel lock =
          FileChannel.open(
              Path.of(home + ".lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              LinkOption.NOFOLLOW_LINKS)) {
        lock.lock();
        if (isIntact(home)) {
          return;
        }
        Path partial = Path.of(home + ".partial");
        Folders.delete(partial);
        try (InputStream in = open(archive)) {
          Files.createDirectory(partial);
          Files.write(partial.resolve(CONTENTS), TxzArchive.unpack(in, partial));
          Folders.delete(home);
          Files.move(partial, home, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Folders.delete(partial);
        }
      }
    }
  }

  private static boolean isIntact(Path home) {
    try {
      return PostgresPrograms.in(home.resolve("bin")).isPresent()
          && Files.readAllLines(home.resolve(CONTENTS)).stream()
              .allMatch(name -> Files.exists(home.resolve(name), LinkOption.NOFOLLOW_LINKS));
    } catch (IOException unlisted) {
      return false;
    }
  }

  /**
   * The folder's name is predictable, so in a shared cache anyone could have put programs there.
   */
  private static void requireOwn(Path home) throws IOException {
    if (!home.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return;
    }
    UserPrincipal owner = Files.getOwner(home, LinkOption.NOFOLLOW_LINKS);
    // A new file tells who we are; user.name can be set to anything.
    Path ours = Files.createTempFile("querybundle-owner", null);
    try {
      if (!owner.getName().equals("root") && !owner.equals(Files.getOwner(ours))) {
        throw new IOException(home + " belongs to another user, " + owner.getName());
      }
    } finally {
      Files.delete(ours);
    }
  }

  private static String digest(URL archive) throws IOException {
    try (InputStream in = open(archive)) {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      new DigestInputStream(in, sha).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(sha.digest(), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static InputStream open(URL archive) throws IOException {
    URLConnection connection = archive.openConnection();
    // A cached jar would stay open for the life of a Gradle daemon.
    connection.setUseCaches(false);
    return connection.getInputStream();
  }
}
