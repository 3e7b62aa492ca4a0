package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A server's answers for one schema.
 *
 * @param schema the fingerprint of its scripts
 * @param answers by query name, then by the probe's fingerprint
 * @param details those of the probes that have been added
 */
record SavedAnswers(
    String schema,
    List<Relation> relations,
    Map<String, Map<String, Analysis>> answers,
    Set<Probe.Detail> details) {

  /**
   * A snapshot with no answers yet. Views lose their text, which each version prints its own way.
   */
  static SavedAnswers start(String schema, List<Relation> relations) {
    return new SavedAnswers(
        schema,
        relations.stream().map(SavedAnswers::withoutDefinition).toList(),
        new TreeMap<>(),
        EnumSet.noneOf(Probe.Detail.class));
  }

  void add(Probe probe, Analysis analysis) {
    details.add(probe.detail());
    answers
        .computeIfAbsent(probe.query(), unused -> new TreeMap<>())
        .put(Fingerprint.of(probe), analysis);
  }

  /** The same, to be written with all that a later probe of any detail needs of the relations. */
  SavedAnswers inFullDetail() {
    return new SavedAnswers(schema, relations, answers, EnumSet.allOf(Probe.Detail.class));
  }

  /** The answers to a query's probes, by fingerprint. */
  Map<String, Analysis> answersTo(String query) {
    return answers.getOrDefault(query, Map.of());
  }

  /** Whether the other could answer all that this one does. */
  boolean isCoveredBy(@Nullable SavedAnswers other) {
    return other != null
        && other.schema.equals(schema)
        && answers.keySet().stream()
            .allMatch(
                query -> other.answersTo(query).keySet().containsAll(answersTo(query).keySet()));
  }

  private static Relation withoutDefinition(Relation relation) {
    return new Relation(
        relation.schema(),
        relation.name(),
        relation.sort(),
        "",
        relation.columns(),
        relation.primaryKey(),
        relation.foreignKeys(),
        relation.fillsOnInsert(),
        relation.fillsOnUpdate());
  }
}
