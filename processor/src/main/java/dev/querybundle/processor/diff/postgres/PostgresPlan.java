package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.plan.Renames;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Takes a PostgreSQL database from one schema to another. It never uses CASCADE. */
final class PostgresPlan {
  static final String UNCHECKED_BODIES = "SET check_function_bodies = off";
  static final String CHECKED_BODIES = "RESET check_function_bodies";

  private final PostgresSchema from;
  private final PostgresSchema to;
  private final DdlScript script;
  private final Decisions decisions;
  private final Changes changes;
  private final EarlyValues early;

  private PostgresPlan(
      PostgresSchema from,
      PostgresSchema to,
      DdlScript script,
      Decisions decisions,
      boolean first) {
    this.from = from;
    this.to = to;
    this.script = script;
    this.decisions = decisions;
    this.changes = new Changes(from, to, script, decisions, first);
    this.early = new EarlyValues(from, to, changes, script);
  }

  static void run(PostgresSchema to, DdlScript script, Decisions decisions) throws SQLException {
    PostgresPlan first = new PostgresPlan(alignNames(to, script), to, script, decisions, true);
    first.early.workOut(decisions);
    first.run();
    // When a column is widened the server rewrites its checks and default, in words of its own.
    PostgresSchema reached = PostgresSchema.read(script.database());
    if (!reached.definitions().equals(to.definitions())) {
      new PostgresPlan(reached, to, script, decisions, false).run();
    }
  }

  /** Renames the sequences, constraints and indexes that differ only in name, as after a rename. */
  private static PostgresSchema alignNames(PostgresSchema to, DdlScript script)
      throws SQLException {
    PostgresSchema from = PostgresSchema.read(script.database());
    String before = script.text();
    Map<Name, Name> sequences = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (SchemaObject old : from.parts()) {
      Optional<SchemaObject> same = to.find(old.key());
      if (old.is(Kind.COLUMN) && same.isPresent()) {
        Name sequence = from.column(old).sequenceName();
        Name wanted = to.column(same.get()).sequenceName();
        if (!sequence.name().isEmpty() && !wanted.name().isEmpty()) {
          sequences.put(sequence, wanted);
        }
      } else if (!old.rename().isEmpty() && same.isEmpty()) {
        for (SchemaObject part :
            to.find(old.owner()).map(t -> to.ownedBy(t, old.kind())).orElse(List.of())) {
          if (part.shape().equals(old.shape())
              && from.find(part.key()).isEmpty()
              && taken.add(part.key())) {
            script.attempt(List.of(old.rename() + Quoting.name(part.bare())));
            break;
          }
        }
      }
    }
    new Renames(sequences).run(script, from);
    return script.text().equals(before) ? from : PostgresSchema.read(script.database());
  }

  /** Whether the server would look for the tables in a function's body, in no known order. */
  static boolean hasCheckedBody(SchemaObject part) {
    return part.is(Kind.FUNCTION)
        && (part.create().contains("LANGUAGE sql")
            || part.create().toLowerCase(Locale.ROOT).matches("(?s).*%(row)?type.*"));
  }

  private void run() throws SQLException {
    SequenceContinuation counters = new SequenceContinuation(from, to, changes, script);
    counters.save();
    for (SchemaObject part : to.ofKind(Kind.COLUMN)) {
      if (!changes.isNew(part)) {
        change(part).releaseFrom(from.column(part));
      }
    }
    List<String> lateDrops = new ArrayList<>();
    for (SchemaObject part : changes.dropOrder()) {
      drop(part, lateDrops);
    }
    boolean unchecked = to.parts().stream().anyMatch(p -> hasCheckedBody(p) && differs(p));
    if (unchecked) {
      script.run(UNCHECKED_BODIES);
    }
    for (CreationOrder.Step step : CreationOrder.of(to, changes::isNew)) {
      if (changes.isNew(step.part())) {
        create(step);
      } else {
        alter(from.part(step.part().key()), step.part());
      }
      if (step.part().is(Kind.COLUMN)) {
        early.release(to.column(step.part()));
      }
    }
    for (String drop : lateDrops) {
      script.run(drop);
    }
    counters.resume(decisions);
    for (SchemaObject part : to.parts()) {
      if (changes.isNew(part) && part.is(Kind.CONSTRAINT, Kind.INDEX, Kind.VIEW, Kind.ATTACHMENT)) {
        script.copied(part.key());
      }
      if (part.is(Kind.TABLE) && !changes.isNew(part)) {
        warnOfOrder(part);
      }
    }
    if (unchecked) {
      script.run(CHECKED_BODIES);
    }
  }

  private boolean differs(SchemaObject part) {
    return changes.isNew(part) || !from.part(part.key()).definition().equals(part.definition());
  }

  private ColumnChange change(SchemaObject column) {
    boolean watched =
        from.find(column.owner()).stream()
            .flatMap(table -> from.ownedBy(table, Kind.ATTACHMENT).stream())
            .anyMatch(attachment -> !changes.isDoomed(attachment));
    return new ColumnChange(to.column(column), watched, early, script, decisions);
  }

  /** Drops a part now, or late if columns still use it or a --fill may read it. */
  private void drop(SchemaObject part, List<String> late) throws SQLException {
    Optional<SchemaObject> successor = to.find(part.key());
    boolean plainColumn = part.is(Kind.COLUMN) && !from.column(part).isGenerated();
    if (plainColumn) {
      decisions.drop(from.column(part).name());
    } else if (part.is(Kind.TABLE) || (part.is(Kind.SEQUENCE) && part.owner().isEmpty())) {
      decisions.drop(part.name());
    }
    if (part.isType() && (successor.isPresent() || isNameReused(part))) {
      setAside(part, late);
    } else if (successor.isEmpty()
        && (plainColumn
            || part.isType()
            || part.is(Kind.SCHEMA, Kind.EXTENSION)
            || (part.is(Kind.FUNCTION) && isUsedByType(part)))) {
      late.add(part.drop());
    } else {
      script.run(part.drop());
    }
  }

  private boolean isNameReused(SchemaObject type) {
    return to.ofKind(Kind.TABLE, Kind.VIEW).stream()
        .anyMatch(part -> part.name().toString().equals(type.name().toString()));
  }

  private boolean isUsedByType(SchemaObject function) {
    return from.parts().stream().anyMatch(p -> p.isType() && p.needs().contains(function.key()));
  }

  /** Frees a type's name for its successor, and drops it once its columns are converted. */
  private void setAside(SchemaObject type, List<String> late) throws SQLException {
    Optional<SchemaObject> successor = to.find(type.key()).filter(part -> part.is(Kind.ENUM));
    for (String label : from.labels(type)) {
      if (successor.isPresent() && !to.labels(successor.get()).contains(label)) {
        decisions.drop(type.name().member(label));
      }
    }
    String spare = "replaced_" + type.bare();
    script.run(type.name().renameTo(spare));
    late.add("DROP TYPE " + Quoting.name(type.schema(), spare));
  }

  private void create(CreationOrder.Step step) throws SQLException {
    if (step.part().is(Kind.COLUMN)) {
      change(step.part()).add(step.sql());
    } else if (decisions.isReverting() && refersToLostRows(step.part())) {
      restoreForeignKey(step.part());
    } else {
      script.run(step.sql(), PolicyRoles.noted(step.sql()));
    }
  }

  private boolean refersToLostRows(SchemaObject key) {
    return key.is(Kind.FOREIGN_KEY)
        && !key.inline().isEmpty()
        && !changes.isNew(to.part(key.owner()))
        && key.needs().stream()
            .map(to::part)
            .anyMatch(need -> need.is(Kind.COLUMN) && changes.isNew(need));
  }

  private void restoreForeignKey(SchemaObject key) throws SQLException {
    Name table = to.part(key.owner()).name();
    script.comment(
        "The values that this key joined are gone. It stays NOT VALID while any row breaks it.");
    script.run(key.create() + " NOT VALID");
    String validation =
        "BEGIN ALTER TABLE %s VALIDATE CONSTRAINT %s; EXCEPTION WHEN foreign_key_violation THEN NULL; END"
            .formatted(table.quoted(), Quoting.name(key.bare()));
    script.run("DO " + Names.literal(validation));
    script.copied(key.key());
  }

  private void alter(SchemaObject old, SchemaObject part) throws SQLException {
    if (part.is(Kind.COLUMN)) {
      ColumnDetails column = from.column(old);
      boolean wasEnum =
          from.find("type " + column.baseType()).filter(type -> type.is(Kind.ENUM)).isPresent();
      change(part).alterFrom(column, changes.isRetyped(old), wasEnum);
    } else if (part.is(Kind.ENUM)) {
      addLabels(old, part);
    } else if (differs(part) && old.canBeAlteredTo(part)) {
      script.run(part.alter());
    }
  }

  private void addLabels(SchemaObject old, SchemaObject type) throws SQLException {
    List<String> labels = to.labels(type);
    for (int i = 0; i < labels.size(); i++) {
      if (!from.labels(old).contains(labels.get(i))) {
        String place =
            labels.subList(i, labels.size()).stream()
                .filter(from.labels(old)::contains)
                .findFirst()
                .map(next -> " BEFORE " + Names.literal(next))
                .orElse("");
        script.run(
            "ALTER TYPE %s ADD VALUE %s%s"
                .formatted(type.name().quoted(), Names.literal(labels.get(i)), place));
      }
    }
  }

  private void warnOfOrder(SchemaObject table) {
    List<SchemaObject> columns = to.ownedBy(table, Kind.COLUMN);
    List<String> reached =
        Stream.concat(
                from.ownedBy(from.part(table.key()), Kind.COLUMN).stream()
                    .filter(column -> !changes.isDoomed(column)),
                columns.stream().filter(changes::isNew))
            .map(SchemaObject::key)
            .toList();
    if (!reached.equals(columns.stream().map(SchemaObject::key).toList())) {
      String warning =
          "PostgreSQL adds columns at the end and cannot move them, so those of %s are in another order"
              .formatted(table.name());
      if (columns.stream().anyMatch(changes::isNew)) {
        script.warn(warning);
      } else {
        script.mention(warning);
      }
    }
  }
}
