package dev.querybundle.processor.vet.index;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.Planner;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.engine.sqlite.SqlitePlanner;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScripts;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reports the indexes that a bundle's queries need and its schema lacks. */
public final class MissingIndexes {
  /**
   * A finding, which several databases may share.
   *
   * @param names what the message says before the variant
   */
  private record Gap(
      Json.Text query, Message message, List<String> names, String variant, String create) {
    void report(List<Dialect> on, boolean onAll, Report report) {
      String where = ((onAll ? "" : "on " + on.get(0).key() + " ") + variant).strip();
      Stream<String> rest = Stream.of(where.isEmpty() ? "" : " (" + where + ")", create);
      report
          .about(query.value())
          .add(message, query.place(), Stream.concat(names.stream(), rest).toArray(String[]::new));
    }
  }

  private final Planner planner;
  private final WhatIf whatIf;

  private MissingIndexes(Planner planner) {
    this.planner = planner;
    this.whatIf = new WhatIf(planner);
  }

  /**
   * Vets a bundle that has compiled.
   *
   * @param server is asked for only if the bundle runs on PostgreSQL
   */
  public static void find(
      BundleModel bundle,
      List<AnalyzedQuery> queries,
      Supplier<PostgresServer> server,
      Report report)
      throws SQLException {
    // A data step runs once, and on another schema.
    List<AnalyzedQuery> vetted =
        queries.stream()
            .filter(query -> !query.lexed().definition().allowsScan())
            .filter(
                query -> query.lexed().definition().step() == null && !query.answers().isEmpty())
            .toList();
    if (vetted.isEmpty()) {
      return;
    }
    Map<Gap, List<Dialect>> gaps = new LinkedHashMap<>();
    for (Map.Entry<Dialect, SchemaScripts> schema : new TreeMap<>(bundle.scripts()).entrySet()) {
      List<SchemaPart> scripts = schema.getValue().scripts();
      Optional<Planner> opened =
          switch (schema.getKey()) {
            case SQLITE ->
                SqlitePlanner.open(scripts, vetted.get(0).lexed().settings().functions(), report);
            case POSTGRESQL -> server.get().planner(scripts, report);
          };
      if (opened.isPresent()) {
        try (Planner planner = opened.get()) {
          MissingIndexes rule = new MissingIndexes(planner);
          for (AnalyzedQuery query : vetted) {
            for (Gap gap : rule.vet(query)) {
              gaps.computeIfAbsent(gap, first -> new ArrayList<>()).add(planner.dialect());
            }
          }
        }
      }
    }
    gaps.forEach((gap, on) -> gap.report(on, on.containsAll(bundle.scripts().keySet()), report));
  }

  private List<Gap> vet(AnalyzedQuery query) throws SQLException {
    Json.Text name = query.lexed().definition().name();
    List<Gap> gaps = new ArrayList<>();
    List<Answer> variants =
        query.answers().stream()
            .filter(answer -> answer.dialect() == planner.dialect())
            // An index for the fewest filters may serve the variants that have more.
            .sorted(Comparator.comparingInt(answer -> answer.probe().parameters().size()))
            .toList();
    Set<Index> missing = new LinkedHashSet<>();
    Set<Relation> deletedFrom = new LinkedHashSet<>();
    for (Answer variant : variants) {
      StatementReader reader =
          new StatementReader(planner.dialect(), planner.catalog(), variant.probe().statements());
      deletedFrom.addAll(reader.deletedFrom());
      for (Index index :
          whatIf.needed(variant.probe(), Candidates.of(reader.conditions(), whatIf), missing)) {
        missing.add(index);
        List<String> names = List.of(index.table().qualifiedName(), index.columns());
        String choices = variant.circumstance().replaceFirst("^on \\w+ ?", "");
        gaps.add(
            new Gap(
                name, Message.MISSING_INDEX, names, choices, whatIf.create(index).orElseThrow()));
      }
    }
    for (Relation parent : withCascades(deletedFrom)) {
      // No plan shows the lookup that is made for each deleted row, so it is planned alone.
      for (Index key : foreignKeysTo(parent)) {
        if (whatIf.isMissing(key)) {
          List<String> names =
              List.of(parent.qualifiedName(), key.table().qualifiedName(), key.columns());
          gaps.add(
              new Gap(
                  name,
                  Message.UNINDEXED_FOREIGN_KEY,
                  names,
                  "",
                  whatIf.create(key).orElseThrow()));
        }
      }
    }
    return gaps;
  }

  private List<Relation> withCascades(Set<Relation> deletedFrom) throws SQLException {
    List<Relation> tables = new ArrayList<>(deletedFrom);
    for (int i = 0; i < tables.size(); i++) {
      for (Index key : foreignKeysTo(tables.get(i))) {
        if (!tables.contains(key.table()) && planner.cascades(tables.get(i), key.table())) {
          tables.add(key.table());
        }
      }
    }
    return tables;
  }

  private List<Index> foreignKeysTo(Relation parent) {
    List<Index> keys = new ArrayList<>();
    for (Relation child : planner.catalog().relations()) {
      for (Relation.ForeignKey key : child.foreignKeys()) {
        if (key.table().equals(parent.qualifiedName())) {
          keys.add(new Index(child, key.columns().stream().map(this::equality).toList()));
        }
      }
    }
    return keys;
  }

  private Index.Term equality(String column) {
    return new Index.Term(column, Index.identifier(planner.dialect(), column), "=");
  }
}
