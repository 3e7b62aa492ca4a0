package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.report.Message;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the file's JSON back into snapshots, or throws {@link Fields.Damage}. */
final class SnapshotReader {
  private SnapshotReader() {}

  static Map<String, Snapshot> read(Fields root) {
    Fields schemas = root.object("schemas");
    return schemas.byKey(point -> snapshot(schemas.object(point)));
  }

  private static Snapshot snapshot(Fields fields) {
    Fields queries = fields.object("queries");
    return new Snapshot(
        fields.text("fingerprint"),
        fields.list("relations", SnapshotReader::relation),
        queries.byKey(query -> answers(queries.list(query, Function.identity()))));
  }

  private static Map<String, Analysis> answers(List<Fields> entries) {
    Map<String, Analysis> answers = new TreeMap<>();
    for (Fields entry : entries) {
      Analysis analysis = analysis(entry);
      entry.texts("probes").forEach(probe -> answers.put(probe, analysis));
    }
    return answers;
  }

  private static Analysis analysis(Fields fields) {
    return new Analysis(
        fields.list("findings", SnapshotReader::finding),
        fields.list("columns", SnapshotReader::output),
        fields.list("parameters", SnapshotReader::use),
        fields.texts("effects").stream()
            .map(word -> Spelling.parse(word, Effect.values(), Spelling::of))
            .toList(),
        fields.list("stars", SnapshotReader::star),
        !fields.flag("positionsShift"),
        List.of());
  }

  private static Analysis.Use use(Fields fields) {
    return new Analysis.Use(
        sqlType(fields),
        fields.list("storedIn", SnapshotReader::columnName),
        fields.flag("onlyStored"),
        fields.list("comparedWith", SnapshotReader::columnName));
  }

  private static Analysis.Output output(Fields fields) {
    return new Analysis.Output(
        fields.text("name"),
        sqlType(fields),
        fields.flag("nullable"),
        fields.flag("guaranteed"),
        fields.list("origins", SnapshotReader::columnName));
  }

  private static Analysis.Star star(Fields fields) {
    return new Analysis.Star(
        fields.number("statement"),
        fields.number("start"),
        fields.number("end"),
        fields.text("columns"));
  }

  private static Finding finding(Fields fields) {
    Message message = Spelling.parse(fields.text("code"), Message.values(), Message::code);
    List<String> arguments = fields.texts("arguments");
    try {
      message.format(arguments);
    } catch (IllegalFormatException tooFew) {
      throw new Fields.Damage("an argument of " + message.code());
    }
    return new Finding(message, fields.number("statement"), fields.number("offset"), arguments);
  }

  private static Relation relation(Fields fields) {
    return new Relation(
        fields.has("schema") ? fields.text("schema") : "",
        fields.text("name"),
        Spelling.parse(fields.text("sort"), Relation.Sort.values(), Spelling::of),
        "",
        fields.list("columns", SnapshotReader::attribute),
        fields.texts("primaryKey"),
        fields.list("foreignKeys", SnapshotReader::foreignKey),
        fields.flag("fillsOnInsert"),
        fields.flag("fillsOnUpdate"));
  }

  private static Relation.Attribute attribute(Fields fields) {
    return new Relation.Attribute(
        fields.text("name"),
        fields.text("declared"),
        sqlType(fields),
        fields.flag("notNull"),
        fields.flag("domainNotNull"),
        fields.flag("hasDefault"),
        fields.flag("generated"),
        fields.flag("hidden"),
        !fields.flag("unguaranteed"));
  }

  private static Relation.ForeignKey foreignKey(Fields fields) {
    return new Relation.ForeignKey(
        fields.texts("columns"), fields.text("table"), fields.texts("referenced"));
  }

  private static ColumnName columnName(Fields pair) {
    return new ColumnName(pair.textAt(0), pair.textAt(1));
  }

  private static @Nullable SqlType sqlType(Fields fields) {
    return fields.has("type") || fields.has("kind")
        ? new SqlType(type(fields), fields.text("type"), fields.flag("storedAsText"))
        : null;
  }

  private static Type type(Fields fields) {
    Kind kind = Spelling.parse(fields.text("kind"), Kind.values(), Kind::key);
    return new Type(
        kind,
        fields.has("scale") ? fields.number("scale") : null,
        fields.texts("labels"),
        kind == Kind.ARRAY ? type(fields.object("item")) : null,
        fields.flag("itemsNullable"));
  }
}
