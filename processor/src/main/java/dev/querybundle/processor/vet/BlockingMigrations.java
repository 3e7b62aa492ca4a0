package dev.querybundle.processor.vet;

import dev.querybundle.processor.engine.postgres.BlockingStatement;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.LockAllowance;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.processor.schema.SchemaScripts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reports the pending migrations that keep others out of a table while they go through one. */
public final class BlockingMigrations {
  private BlockingMigrations() {}

  /** Migrates a scratch database from the released schema to today's, as production will be. */
  public static void check(
      SchemaScripts released, SchemaScripts today, PostgresServer server, Report report) {
    for (SchemaPart part : today.scripts()) {
      if (part instanceof Changelog
          && released.scripts().stream().noneMatch(old -> old.identity().equals(part.identity()))) {
        report.add(
            Message.NOT_COMPARED,
            part.file().at(0),
            "what this changelog locks",
            "Liquibase chooses its transactions");
      }
    }
    List<SchemaPart> pending = today.pendingAfter(released);
    if (pending.stream()
        .noneMatch(part -> part instanceof SchemaScript script && script.isMigration())) {
      return;
    }
    Report loading = new Report();
    List<BlockingStatement> found = server.observe(released.applied(), pending, loading);
    loading.problems().stream().filter(each -> each.message().isError()).forEach(report::add);
    Map<SourceFile, Set<Integer>> allowed = new HashMap<>();
    for (BlockingStatement statement : found) {
      Place place = statement.place();
      if (!allowed
          .computeIfAbsent(place.file(), LockAllowance::statementsIn)
          .contains(place.offset())) {
        report.add(
            Message.BLOCKING_MIGRATION,
            place,
            (statement.rewrites() ? "rewrites " : "scans ") + statement.table(),
            describeLock(statement),
            SafeForms.of(statement));
      }
    }
  }

  private static String describeLock(BlockingStatement statement) {
    BlockingStatement.Lock lock = statement.lock();
    return (lock.takenAt().equals(statement.place())
            ? "a lock"
            : "the lock from line " + lock.takenAt().line())
        + (lock.stopsReads() ? ", which stops reads and writes of " : ", which stops writes to ")
        + lock.table();
  }
}
