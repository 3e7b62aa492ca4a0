package dev.querybundle.internal.migration;

import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the applied migrations with those that the application has. */
final class HistoryComparison {
  /** Lies below every version. */
  private static final Version NONE = new Version(List.of());

  private final List<Entry> entries = new ArrayList<>();

  /** Versions are compared here by their sort keys. */
  private final UnaryOperator<Version> key;

  /** The highest version in the history. */
  private final Version reached;

  /** The version up to which a baseline stands for the scripts, or soon will. */
  private final Version floor;

  private final Version oldestKept;
  private final Version newestKept;
  private final Optional<Gap> gap;

  /** The scripts that would lead from a database's version to the next one kept are gone. */
  record Gap(Version reached, Version nextKept) {
    @Override
    public String toString() {
      return "the database is at version "
          + reached
          + " and the next migration kept is "
          + nextKept;
    }
  }

  /** A migration, its row, or both. */
  record Entry(@Nullable Migration known, @Nullable HistoryRow recorded, State state) {
    Migration migration() {
      return Objects.requireNonNull(known);
    }

    HistoryRow row() {
      return Objects.requireNonNull(recorded);
    }

    Role role() {
      return known == null ? row().role() : known.role();
    }

    boolean hasVersion() {
      return role() != Role.REPEATABLE;
    }

    Version version() {
      return !hasVersion() ? NONE : known == null ? row().version() : Version.of(known.version());
    }

    String script() {
      return known == null ? row().script() : known.script();
    }

    MigrationStatus status() {
      String unknownVersion = hasVersion() ? version().toString() : "";
      return new Reports.Status(
          known == null ? unknownVersion : known.version(),
          known == null ? row().description() : known.description(),
          script(),
          state,
          recorded == null || state == State.PENDING ? null : recorded.changedAt());
    }
  }

  /** Compares them; {@code last} is the highest version that may be applied, or null. */
  HistoryComparison(MigrationSet set, List<HistoryRow> history, @Nullable Version last) {
    key = set::sortKey;
    List<Migration> migrations = set.inForce(history);
    Map<String, HistoryRow> rows = new LinkedHashMap<>();
    history.stream()
        .filter(row -> row.state() != HistoryRow.State.REVERTED)
        .forEach(row -> rows.put(row.id(), row));
    List<HistoryRow> versioned = rows.values().stream().filter(HistoryRow::hasVersion).toList();
    List<Version> scripts = versions(migrations, Role.VERSIONED);
    List<Version> baselines = versions(migrations, Role.BASELINE);
    List<Version> kept = Stream.concat(scripts.stream(), baselines.stream()).toList();
    oldestKept = kept.stream().min(Comparator.naturalOrder()).orElse(NONE);
    newestKept = highest(kept.stream());
    reached = highest(versioned.stream().map(HistoryRow::version).map(key));
    floor =
        versioned.isEmpty()
            ? highest(
                baselines.stream().filter(each -> last == null || !each.isAfter(key.apply(last))))
            : highest(
                versioned.stream()
                    .filter(row -> row.role() == Role.BASELINE)
                    .map(HistoryRow::version)
                    .map(key));
    // A row with no checksum never had a script here, so none can have been deleted after it.
    gap =
        versioned.stream().anyMatch(row -> !row.checksum().isEmpty())
            ? findGap(scripts, baselines)
            : Optional.empty();

    for (Migration migration : migrations) {
      HistoryRow row = rows.remove(HistoryRow.idOf(migration));
      stateOf(migration, row).ifPresent(state -> entries.add(new Entry(migration, row, state)));
    }
    Version squashed = highest(baselines.stream());
    for (HistoryRow row : rows.values()) {
      entries.add(new Entry(null, row, stateWithoutScript(row, squashed)));
    }
    entries.sort(
        Comparator.comparing((Entry entry) -> !entry.hasVersion())
            .thenComparing(entry -> key.apply(entry.version())));
  }

  /**
   * Scripts are deleted oldest first, so those that are kept lead on from any one of them, and from
   * the last baseline before the first. An earlier baseline that was left behind leads nowhere.
   */
  private Optional<Gap> findGap(List<Version> scripts, List<Version> baselines) {
    Version start =
        highest(baselines.stream().filter(each -> scripts.stream().allMatch(v -> v.isAfter(each))));
    boolean leadsOn = reached.equals(start) || scripts.stream().anyMatch(v -> !v.isAfter(reached));
    // Past every baseline, a version that has no script is another branch's.
    boolean retired = oldestKept.isAfter(reached) || highest(baselines.stream()).isAfter(reached);
    return Stream.concat(scripts.stream(), baselines.stream())
        .filter(each -> retired && !leadsOn && each.isAfter(reached))
        .min(Comparator.naturalOrder())
        .map(next -> new Gap(reached, next));
  }

  private Optional<State> stateOf(Migration migration, @Nullable HistoryRow row) {
    if (row != null) {
      if (row.isUnfinished()) {
        return Optional.of(State.INTERRUPTED);
      }
      if (row.checksum().isEmpty() || row.checksum().equals(migration.checksum())) {
        return Optional.of(State.APPLIED);
      }
    }
    if (migration.role() == Role.REPEATABLE) {
      return Optional.of(State.PENDING);
    }
    if (row != null) {
      return Optional.of(State.EDITED);
    }
    Version version = key.apply(Version.of(migration.version()));
    boolean empty = reached.equals(NONE);
    if (migration.role() == Role.BASELINE) {
      return empty && version.equals(floor) ? Optional.of(State.PENDING) : Optional.empty();
    }
    if (!version.isAfter(floor)) {
      return empty ? Optional.empty() : Optional.of(State.APPLIED);
    }
    return Optional.of(reached.isAfter(version) ? State.OUT_OF_ORDER : State.PENDING);
  }

  private State stateWithoutScript(HistoryRow row, Version squashed) {
    if (row.isUnfinished()) {
      return State.INTERRUPTED;
    }
    boolean retired =
        row.checksum().isEmpty()
            || (row.hasVersion()
                && (oldestKept.isAfter(key.apply(row.version()))
                    || !key.apply(row.version()).isAfter(squashed)));
    return retired ? State.APPLIED : State.UNKNOWN;
  }

  /** In version order, then the repeatable ones. */
  List<Entry> entries() {
    return entries;
  }

  List<Entry> in(State state) {
    return entries.stream().filter(entry -> entry.state == state).toList();
  }

  /** The versions that the database has and the application lacks. */
  List<Entry> unknownVersions() {
    return entries.stream()
        .filter(entry -> entry.known == null && entry.hasVersion() && entry.state != State.APPLIED)
        .toList();
  }

  /** What is still to run, an interrupted migration first, up to {@code last} unless it is null. */
  List<Entry> toApply(@Nullable Version last) {
    // A newer release's repeatable scripts must not be replaced by this one's.
    boolean repeatables =
        unknownVersions().isEmpty() && (last == null || !newestKept.isAfter(key.apply(last)));
    return Stream.concat(
            in(State.INTERRUPTED).stream().filter(entry -> entry.known != null),
            in(State.PENDING).stream().filter(entry -> entry.hasVersion() || repeatables))
        .filter(entry -> last == null || !key.apply(entry.version()).isAfter(key.apply(last)))
        .toList();
  }

  Optional<Gap> gap() {
    return gap;
  }

  /** Throws if the database is too old for the scripts, or if one that it ran has been edited. */
  void requireSamePast() {
    if (gap.isPresent()) {
      throw MigrationErrors.tooOld(gap.get());
    }
    if (!in(State.EDITED).isEmpty()) {
      throw MigrationErrors.edited(in(State.EDITED));
    }
  }

  void requireInOrder() {
    if (!in(State.OUT_OF_ORDER).isEmpty()) {
      throw MigrationErrors.outOfOrder(in(State.OUT_OF_ORDER));
    }
  }

  private List<Version> versions(List<Migration> migrations, Role role) {
    return migrations.stream()
        .filter(migration -> migration.role() == role)
        .map(migration -> key.apply(Version.of(migration.version())))
        .toList();
  }

  private static Version highest(Stream<Version> versions) {
    return versions.max(Comparator.naturalOrder()).orElse(NONE);
  }
}
