package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A server on which scratch databases are made. Nothing is contacted until one is asked for. */
public final class PostgresServer implements AutoCloseable {
  /** Null for a throwaway server. */
  private final @Nullable String namedUrl;

  private final List<PostgresScratch> scratches = new ArrayList<>();
  private @Nullable ThrowawayPostgres started;
  private @Nullable IOException failedToStart;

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

  /** A new database that holds these scripts; empty if an error was reported. */
  public synchronized Optional<PostgresScratch> scratch(
      List<? extends SchemaPart> scripts, Report report) {
    PostgresScratch scratch;
    try {
      scratch = PostgresScratch.create(url());
    } catch (IOException | SQLException e) {
      reportUnusable(e, scripts, report);
      return Optional.empty();
    }
    scratches.removeIf(PostgresScratch::isClosed);
    scratches.add(scratch);
    if (!new PostgresLoader(scratch, report).load(scripts)) {
      scratch.close();
      return Optional.empty();
    }
    return Optional.of(scratch);
  }

  /** Drops the scratch databases that are still open, and stops a throwaway server. */
  @Override
  public synchronized void close() {
    scratches.forEach(PostgresScratch::close);
    scratches.clear();
    if (started != null) {
      started.close();
      started = null;
    }
  }

  private PostgresUrl url() throws IOException, SQLException {
    if (namedUrl != null) {
      return PostgresUrl.parse(namedUrl);
    }
    if (failedToStart != null) {
      throw failedToStart;
    }
    if (started == null) {
      try {
        started = ThrowawayPostgres.start();
      } catch (IOException e) {
        failedToStart = e;
        throw e;
      }
    }
    return PostgresUrl.parse(started.url("postgres"));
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
