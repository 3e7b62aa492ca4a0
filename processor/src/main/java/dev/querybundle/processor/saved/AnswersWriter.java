package dev.querybundle.processor.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a saved analysis as JSON. False flags, empty lists and empty names are left out. */
final class AnswersWriter {
  /** Raise this when an older release would misread a new file, and keep reading the old ones. */
  static final int VERSION = 1;

  private AnswersWriter() {}

  static JsonNode write(Map<String, SavedAnswers> snapshots) {
    ObjectNode root = object().put("version", VERSION);
    ObjectNode schemas = root.putObject("schemas");
    snapshots.forEach((point, snapshot) -> schemas.set(point, snapshot(snapshot)));
    return root;
  }

  private static JsonNode snapshot(SavedAnswers snapshot) {
    ObjectNode node = object().put("fingerprint", snapshot.schema());
    // Only the fullest detail needs dimensions, and without it the file keeps its bytes.
    boolean dimensions = snapshot.details().contains(Probe.Detail.FULL);
    list(node, "relations", snapshot.relations(), relation -> relation(relation, dimensions));
    ObjectNode queries = node.putObject("queries");
    snapshot.answers().forEach((query, answers) -> queries.set(query, answers(answers)));
    return node;
  }

  /** A query's identifiers may combine in a thousand ways that mostly share one answer. */
  private static JsonNode answers(Map<String, Analysis> answers) {
    Map<Analysis, List<String>> probes = new LinkedHashMap<>();
    answers.forEach(
        (probe, analysis) ->
            probes.computeIfAbsent(analysis, unused -> new ArrayList<>()).add(probe));
    ArrayNode node = JsonNodeFactory.instance.arrayNode();
    probes.forEach((analysis, keys) -> node.add(analysis(keys, analysis)));
    return node;
  }

  private static JsonNode analysis(List<String> probes, Analysis analysis) {
    ObjectNode node = object();
    list(node, "probes", probes, TextNode::valueOf);
    list(node, "effects", analysis.effects(), effect -> TextNode.valueOf(FormatNames.of(effect)));
    if (analysis.rows() != Analysis.RowCount.ANY) {
      node.put("rows", FormatNames.of(analysis.rows()));
    }
    if (analysis.plainWrite()) {
      node.put("plainWrite", true);
    }
    list(node, "parameters", analysis.parameters(), AnswersWriter::use);
    list(node, "columns", analysis.columns(), AnswersWriter::output);
    list(node, "stars", analysis.stars(), AnswersWriter::star);
    flag(node, "positionsShift", !analysis.positionsHold());
    list(node, "findings", analysis.findings(), AnswersWriter::finding);
    return node;
  }

  private static JsonNode use(Analysis.Use use) {
    ObjectNode node = object();
    sqlType(node, use.type());
    list(node, "storedIn", use.storedIn(), AnswersWriter::columnName);
    flag(node, "onlyStored", use.onlyStored());
    list(node, "comparedWith", use.comparedWith(), AnswersWriter::columnName);
    flag(node, "takesNull", use.takesNull());
    return node;
  }

  private static JsonNode output(Analysis.Output output) {
    ObjectNode node = object().put("name", output.name());
    sqlType(node, output.type());
    flag(node, "nullable", output.nullable());
    flag(node, "guaranteed", output.guaranteed());
    list(node, "origins", output.origins(), AnswersWriter::columnName);
    name(node, "alias", output.source().alias());
    name(node, "table", output.source().table());
    name(node, "function", output.source().function());
    flag(node, "unnamed", output.source().unnamed());
    flag(node, "starred", output.source().starred());
    if (output.json() != null) {
      ObjectNode json = node.putObject("json");
      flag(json, "list", output.json().list());
      list(json, "members", output.json().members(), AnswersWriter::output);
      name(json, "problem", output.json().problem());
    }
    return node;
  }

  private static JsonNode star(Analysis.Star star) {
    return object()
        .put("statement", star.statement())
        .put("start", star.start())
        .put("end", star.end())
        .put("columns", star.columns());
  }

  private static JsonNode finding(Finding finding) {
    ObjectNode node =
        object()
            .put("code", finding.message().code())
            .put("statement", finding.statement())
            .put("offset", finding.offset());
    list(node, "arguments", finding.arguments(), TextNode::valueOf);
    return node;
  }

  private static JsonNode relation(Relation relation, boolean dimensions) {
    ObjectNode node = object().put("name", relation.name());
    name(node, "schema", relation.schema());
    node.put("sort", FormatNames.of(relation.sort()));
    list(node, "columns", relation.columns(), column -> attribute(column, dimensions));
    list(node, "primaryKey", relation.primaryKey(), TextNode::valueOf);
    list(node, "foreignKeys", relation.foreignKeys(), AnswersWriter::foreignKey);
    flag(node, "fillsOnInsert", relation.fillsOnInsert());
    flag(node, "fillsOnUpdate", relation.fillsOnUpdate());
    return node;
  }

  private static JsonNode attribute(Relation.Attribute column, boolean dimensions) {
    ObjectNode node = object().put("name", column.name()).put("declared", column.declaredType());
    sqlType(node, column.type());
    flag(node, "notNull", column.notNull());
    flag(node, "domainNotNull", column.domainNotNull());
    flag(node, "hasDefault", column.hasDefault());
    flag(node, "generated", column.generated());
    flag(node, "hidden", column.hidden());
    flag(node, "unguaranteed", !column.guaranteed());
    if (dimensions && column.dimensions() > 0) {
      node.put("dimensions", column.dimensions());
    }
    return node;
  }

  private static JsonNode foreignKey(Relation.ForeignKey key) {
    ObjectNode node = object();
    list(node, "columns", key.columns(), TextNode::valueOf);
    node.put("table", key.table());
    list(node, "referenced", key.referenced(), TextNode::valueOf);
    return node;
  }

  private static JsonNode columnName(ColumnName name) {
    return JsonNodeFactory.instance.arrayNode().add(name.table()).add(name.column());
  }

  private static void sqlType(ObjectNode node, @Nullable SqlType type) {
    if (type != null) {
      node.put("type", type.name());
      type(node, type.type());
      flag(node, "storedAsText", type.storedAsText());
    }
  }

  private static void type(ObjectNode node, Type type) {
    node.put("kind", type.kind().key());
    if (type.scale() != null) {
      node.put("scale", type.scale());
    }
    list(node, "labels", type.labels(), TextNode::valueOf);
    if (type.item() != null) {
      type(node.putObject("item"), type.item());
    }
    flag(node, "itemsNullable", type.itemsNullable());
  }

  private static void name(ObjectNode node, String key, String name) {
    if (!name.isEmpty()) {
      node.put(key, name);
    }
  }

  private static void flag(ObjectNode node, String key, boolean value) {
    if (value) {
      node.put(key, true);
    }
  }

  private static <T> void list(
      ObjectNode node, String key, List<T> items, Function<T, JsonNode> write) {
    if (!items.isEmpty()) {
      node.putArray(key).addAll(items.stream().map(write).toList());
    }
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
