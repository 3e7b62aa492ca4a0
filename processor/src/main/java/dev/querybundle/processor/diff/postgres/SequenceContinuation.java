package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a column's new sequence go on from its values, and from the sequence that it replaces. */
final class SequenceContinuation {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Changes changes;
  private final DdlScript script;
  private final Map<String, String> settings = new HashMap<>();

  private record Counter(String sequence, boolean descends) {}

  SequenceContinuation(PostgresSchema from, PostgresSchema to, Changes changes, DdlScript script) {
    this.from = from;
    this.to = to;
    this.changes = changes;
    this.script = script;
  }

  /** Notes how far each sequence that is replaced has counted. */
  void save() throws SQLException {
    for (SchemaObject part : to.ofKind(Kind.COLUMN)) {
      if (changes.isNew(part)) {
        continue;
      }
      Optional<Counter> counter = counterOf(from.part(part.key()), from);
      if (counter.isPresent() && getsNewSequence(part)) {
        String setting = "querybundle.counter" + (settings.size() + 1);
        settings.put(part.key(), setting);
        script.run(
            "SELECT set_config(%s, last_value::text, false) FROM %s"
                .formatted(Names.literal(setting), counter.get().sequence()));
      }
    }
  }

  /** Moves the new sequences on, once the columns have their values. */
  void resume(Decisions decisions) throws SQLException {
    for (SchemaObject part : to.ofKind(Kind.COLUMN)) {
      if (changes.isNew(to.part(part.owner()))) {
        continue;
      }
      ColumnDetails column = to.column(part);
      Optional<Counter> counter = counterOf(part, to);
      if (counter.isPresent()
          && (changes.isNew(part)
              ? decisions.fill(column.name()).isPresent()
              : getsNewSequence(part))) {
        resume(counter.get(), column, settings.get(part.key()));
      }
    }
  }

  private void resume(Counter counter, ColumnDetails column, @Nullable String setting)
      throws SQLException {
    String reached = (counter.descends() ? "min(" : "max(") + column.quoted() + ")::bigint";
    if (setting != null) {
      reached =
          "%s(%s, current_setting(%s)::bigint)"
              .formatted(
                  counter.descends() ? "least" : "greatest", reached, Names.literal(setting));
    }
    // It never goes back, since another column may share it.
    script.run(
        """
        SELECT setval(%s, reached) FROM %s, (SELECT %s AS reached FROM %s) AS counted
          WHERE reached %s last_value"""
            .formatted(
                Names.literal(counter.sequence()),
                counter.sequence(),
                reached,
                column.table(),
                counter.descends() ? "<=" : ">="));
  }

  private boolean getsNewSequence(SchemaObject part) {
    ColumnDetails column = to.column(part);
    return column.identity().isEmpty()
        ? counterOf(part, to).isPresent() && sequenceOf(part, to).filter(changes::isNew).isPresent()
        : !ColumnChange.keepsIdentity(from.column(part), column);
  }

  private static Optional<Counter> counterOf(SchemaObject part, PostgresSchema schema) {
    ColumnDetails column = schema.column(part);
    if (!column.identity().isEmpty()) {
      return Optional.of(
          new Counter(column.sequenceName().quoted(), descends(column.identityOptions())));
    }
    return sequenceOf(part, schema)
        .filter(sequence -> column.baseType().matches("smallint|integer|bigint"))
        .map(sequence -> new Counter(sequence.name().quoted(), descends(sequence.create())));
  }

  /** The sequence that a column's default draws from, else one that it owns. */
  private static Optional<SchemaObject> sequenceOf(SchemaObject column, PostgresSchema schema) {
    Stream<SchemaObject> drawn =
        schema.ownedBy(column, Kind.DEFAULT).stream()
            .flatMap(value -> value.needs().stream())
            .map(schema::part)
            .filter(need -> need.is(Kind.SEQUENCE));
    return Stream.concat(drawn, schema.ownedBy(column, Kind.SEQUENCE).stream()).findFirst();
  }

  private static boolean descends(String options) {
    return options.contains("INCREMENT BY -");
  }
}
