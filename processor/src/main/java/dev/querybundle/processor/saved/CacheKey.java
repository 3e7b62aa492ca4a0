package dev.querybundle.processor.saved;

import dev.querybundle.internal.script.Checksum;
import dev.querybundle.processor.engine.ContentDigest;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A digest of all that an answer depends on, other than its probe. */
final class CacheKey {
  /** The code that asks and infers. It cannot change while it is loaded. */
  private static final Optional<String> CODE =
      codeOf(List.of(CacheKey.class, Checksum.class, PostgresServer.DRIVER));

  private CacheKey() {}

  /**
   * Empty if something cannot be identified. A changelog cannot, since Liquibase also reads the
   * environment and its own settings.
   */
  static Optional<String> of(PostgresServer server, List<? extends SchemaPart> scripts) {
    List<String> parts = new ArrayList<>();
    for (SchemaPart part : scripts) {
      if (!(part instanceof SchemaScript script)) {
        return Optional.empty();
      }
      parts.add(script.use().name());
      parts.add(script.file().text());
    }
    parts.add(Runtime.version().toString());
    return CODE.flatMap(code -> server.identity().map(engine -> code + engine))
        .map(tools -> Fingerprint.whole(Stream.concat(Stream.of(tools), parts.stream()).toList()));
  }

  private static Optional<String> codeOf(List<Class<?>> classes) {
    StringBuilder digests = new StringBuilder();
    Set<Path> seen = new HashSet<>();
    try {
      for (Class<?> each : classes) {
        CodeSource source = each.getProtectionDomain().getCodeSource();
        if (source == null || source.getLocation() == null) {
          return Optional.empty();
        }
        Path location = Path.of(source.getLocation().toURI());
        // One large jar may hold them all.
        if (seen.add(location)) {
          digests.append(ContentDigest.of(location, file -> true));
        }
      }
    } catch (IOException
        | URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException notAFile) {
      return Optional.empty();
    }
    return Optional.of(digests.toString());
  }
}
