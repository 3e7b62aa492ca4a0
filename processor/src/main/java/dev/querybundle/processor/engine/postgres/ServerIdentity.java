package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.processor.engine.ContentDigest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells apart servers that could give different answers for one schema. */
final class ServerIdentity {
  /** A scratch database comes from template0, so only what the whole server shares can reach it. */
  private static final String SHARED =
      """
      SELECT version() || ' ' || current_user
      UNION ALL SELECT name || ' ' || default_version FROM pg_available_extensions
      UNION ALL SELECT r::text FROM pg_roles r
      UNION ALL SELECT m::text FROM pg_auth_members m
      UNION ALL SELECT s::text FROM pg_db_role_setting s WHERE setdatabase = 0
      UNION ALL SELECT name || '=' || setting FROM pg_settings
        WHERE source <> 'default' AND (context <> 'postmaster' OR name LIKE '%libraries')
          AND context <> 'sighup'
      ORDER BY 1
      """;

  private ServerIdentity() {}

  static String ofRunning(PostgresUrl server) throws SQLException {
    try (Connection admin = PostgresScratch.connect(server)) {
      return String.join("\n", new OneOffSql(admin).texts(SHARED));
    }
  }

  /** Of the server, its first catalog and its extensions; empty if they are not all found. */
  static Optional<String> ofPrograms(Path bin) throws IOException {
    Path home = bin.toRealPath().resolve("..").normalize();
    Optional<Path> server =
        Stream.of("postgres", "postgres.exe").map(bin::resolve).filter(Files::exists).findFirst();
    // The last is Debian's: /usr/share/postgresql/15 for /usr/lib/postgresql/15.
    Optional<Path> share =
        Stream.of("share", "share/postgresql", "../../../share/postgresql/" + home.getFileName())
            .map(home::resolve)
            .filter(folder -> Files.exists(folder.resolve("postgres.bki")))
            .findFirst();
    if (server.isEmpty() || share.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        ContentDigest.of(server.get(), file -> true)
            + ContentDigest.of(share.get(), ServerIdentity::definesObjects));
  }

  private static boolean definesObjects(Path file) {
    return Stream.of(".bki", ".sql", ".control", ".sample").anyMatch(file.toString()::endsWith);
  }
}
