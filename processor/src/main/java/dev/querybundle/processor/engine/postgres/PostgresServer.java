package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.Planner;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A server on which scratch databases are made. Nothing is contacted until one is asked for. */
public final class PostgresServer implements AutoCloseable {
  /** The driver, whose version has a part in the answers. */
  public static final Class<?> DRIVER = org.postgresql.Driver.class;

  /** Null for a throwaway server. */
  private final @Nullable String namedUrl;

  private final List<PostgresScratch> scratches = new ArrayList<>();

  private @Nullable CompletableFuture<ThrowawayPostgres> starting;

  private PostgresServer(@Nullable String namedUrl) {
    this.namedUrl = namedUrl;
  }

  /** The user's disposable server, by a JDBC or {@code postgres://} URL. */
  public static PostgresServer named(String url) {
    return new PostgresServer(url);
  }

  /** A throwaway server from the artifact or installed programs, if any. Closing stops it. */
  public static Optional<PostgresServer> installed() {
    return PostgresPrograms.isAvailable()
        ? Optional.of(new PostgresServer(null))
        : Optional.empty();
  }

  /** Has a throwaway server start on another thread, so that the caller can work meanwhile. */
  public synchronized void startEarly() {
    if (namedUrl == null && starting == null) {
      // Not the common pool, whose threads lack the class loader that finds the artifact.
      starting =
          CompletableFuture.supplyAsync(
              PostgresServer::start,
              task -> new Thread(task, "querybundle-postgres-start").start());
    }
  }

  /**
   * Text that differs between servers that could answer differently; empty if it cannot be told. A
   * throwaway server is not started for it, unless its files are in an unknown layout.
   */
  public synchronized Optional<String> identity() {
    try {
      Optional<String> ofFiles =
          namedUrl == null
              ? ServerIdentity.ofPrograms(PostgresPrograms.preferred().folder())
              : Optional.empty();
      return Optional.of(ofFiles.isPresent() ? ofFiles.get() : ServerIdentity.ofRunning(url()));
    } catch (IOException | SQLException reportedWhenOpened) {
      return Optional.empty();
    }
  }

  /** An engine on a new database that holds these scripts; empty if an error was reported. */
  public Optional<Checker> open(List<? extends SchemaPart> scripts, Report report) {
    Optional<PostgresScratch> scratch = scratch(scripts, report);
    try {
      return scratch.isEmpty() ? Optional.empty() : Optional.of(new PostgresChecker(scratch.get()));
    } catch (SQLException e) {
      scratch.get().close();
      reportUnusable(e, scripts, report);
      return Optional.empty();
    }
  }

  /** A planner on a new database that holds these scripts; empty if an error was reported. */
  public Optional<Planner> planner(List<SchemaPart> scripts, Report report) throws SQLException {
    Optional<PostgresScratch> scratch = scratch(scripts, report);
    return scratch.isEmpty() ? Optional.empty() : Optional.of(new PostgresPlanner(scratch.get()));
  }

  /** A new database that holds these scripts; empty if an error was reported. */
  public synchronized Optional<PostgresScratch> scratch(
      List<? extends SchemaPart> scripts, Report report) {
    Optional<PostgresScratch> scratch = create(scripts, report);
    if (scratch.isPresent()
        && !new PostgresLoader(scratch.get(), List.of(), report).load(scripts)) {
      scratch.get().close();
      return Optional.empty();
    }
    return scratch;
  }

  /**
   * Loads both lists into a new database, and tells which statements of the second block others.
   */
  public synchronized List<BlockingStatement> observe(
      List<SchemaPart> applied, List<SchemaPart> pending, Report report) {
    Optional<PostgresScratch> created = create(pending, report);
    if (created.isEmpty()) {
      return List.of();
    }
    try (PostgresScratch scratch = created.get()) {
      PostgresLoader loader = new PostgresLoader(scratch, pending, report);
      loader.load(Stream.concat(applied.stream(), pending.stream()).toList());
      return loader.blocking();
    }
  }

  private Optional<PostgresScratch> create(List<? extends SchemaPart> scripts, Report report) {
    PostgresScratch scratch;
    try {
      scratch = PostgresScratch.create(url(), namedUrl == null);
    } catch (IOException | SQLException e) {
      reportUnusable(e, scripts, report);
      return Optional.empty();
    }
    scratches.removeIf(PostgresScratch::isClosed);
    scratches.add(scratch);
    return Optional.of(scratch);
  }

  /** Drops the scratch databases that are still open, and stops a throwaway server. */
  @Override
  public synchronized void close() {
    scratches.forEach(PostgresScratch::close);
    scratches.clear();
    if (starting != null) {
      Optional<ThrowawayPostgres> started =
          starting.handle((server, failure) -> Optional.ofNullable(server)).join();
      starting = null;
      started.ifPresent(ThrowawayPostgres::close);
    }
  }

  private PostgresUrl url() throws IOException, SQLException {
    if (namedUrl != null) {
      return PostgresUrl.parse(namedUrl);
    }
    startEarly();
    try {
      return PostgresUrl.parse(Objects.requireNonNull(starting).join().url("postgres"));
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
  }

  private static ThrowawayPostgres start() {
    try {
      return ThrowawayPostgres.start();
    } catch (IOException e) {
      throw new CompletionException(e);
    }
  }

  private void reportUnusable(Exception cause, List<? extends SchemaPart> scripts, Report report) {
    String remedy =
        namedUrl != null
            ? "name a running, disposable server, and a user who may create databases on it"
            : PostgresPrograms.howToRepair()
                + ", or name a disposable server with -Aquerybundle.postgres.url";
    Place place = Place.whole(scripts.isEmpty() ? "schema" : scripts.get(0).file().name());
    report.add(Message.NO_POSTGRES, place, String.valueOf(cause.getMessage()), remedy);
  }
}
