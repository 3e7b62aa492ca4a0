package dev.querybundle.processor.saved;

import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.report.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One build's source of PostgreSQL analyzers. Its bundles share a server, which closing stops. */
public final class PostgresAnalyzers implements AutoCloseable {
  /** Where answers come from. */
  public enum Mode {
    /** A live server if there is one, else the saved analysis. Nothing is written. */
    AUTO,
    /** The saved analysis alone. */
    READ,
    /** A live server, whose answers are then saved. */
    WRITE
  }

  private final @Nullable PostgresServer server;
  private final boolean named;
  private final Mode mode;
  private final List<Runnable> cacheWrites = new ArrayList<>();

  /** Takes the URL of the user's disposable server, or null to start a throwaway one. */
  public PostgresAnalyzers(@Nullable String url, Mode mode) {
    this(url, mode, PostgresServer::installed);
  }

  PostgresAnalyzers(@Nullable String url, Mode mode, Supplier<Optional<PostgresServer>> installed) {
    String address = url == null ? "" : url.strip();
    this.mode = mode;
    this.named = !address.isEmpty();
    if (mode == Mode.READ) {
      this.server = null;
    } else {
      this.server = named ? PostgresServer.named(address) : installed.get().orElse(null);
    }
  }

  /** The live server; empty where there is none, and answers come from the saved analysis. */
  public Optional<PostgresServer> server() {
    return Optional.ofNullable(server);
  }

  /** Has the server start while a bundle is read, unless its cache may make that needless. */
  public void expect(@Nullable Path cache) {
    if (server != null && (mode == Mode.WRITE || cache == null || !Files.exists(cache))) {
      server.startEarly();
    }
  }

  /**
   * Starts on one bundle.
   *
   * @param displayName the analysis file's name in messages
   * @param cache where its answers are kept from build to build, if anywhere
   */
  public BundleSession session(
      Path analysisFile, String displayName, @Nullable Path cache, Report report) {
    return new BundleSession(
        server,
        named,
        mode,
        new AnalysisFile(analysisFile, displayName),
        cache == null || mode != Mode.AUTO ? null : new CacheFile(cache),
        cacheWrites::add,
        report);
  }

  /** Stops the server and writes the caches. Any thread may do it. */
  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
    cacheWrites.forEach(Runnable::run);
    cacheWrites.clear();
  }
}
