package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.BuiltJson;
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
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a saved analysis from its JSON, or throws {@link StrictJson.Damage}. */
final class AnswersReader {
  private AnswersReader() {}

  static Map<String, SavedAnswers> read(StrictJson root) {
    StrictJson schemas = root.object("schemas");
    return schemas.byKey(point -> snapshot(schemas.object(point)));
  }

  private static SavedAnswers snapshot(StrictJson fields) {
    StrictJson queries = fields.object("queries");
    return new SavedAnswers(
        fields.text("fingerprint"),
        fields.list("relations", AnswersReader::relation),
        queries.byKey(query -> answers(queries.list(query, Function.identity()))),
        Set.of());
  }

  private static Map<String, Analysis> answers(List<StrictJson> entries) {
    Map<String, Analysis> answers = new TreeMap<>();
    for (StrictJson entry : entries) {
      Analysis analysis = analysis(entry);
      entry.texts("probes").forEach(probe -> answers.put(probe, analysis));
    }
    return answers;
  }

  private static Analysis analysis(StrictJson fields) {
    return new Analysis(
        fields.list("findings", AnswersReader::finding),
        fields.list("columns", AnswersReader::output),
        fields.list("parameters", AnswersReader::use),
        fields.texts("effects").stream()
            .map(word -> FormatNames.parse(word, Effect.values(), FormatNames::of))
            .toList(),
        fields.list("stars", AnswersReader::star),
        !fields.flag("positionsShift"),
        List.of(),
        fields.has("rows")
            ? FormatNames.parse(fields.text("rows"), Analysis.RowCount.values(), FormatNames::of)
            : Analysis.RowCount.ANY,
        fields.flag("plainWrite"));
  }

  private static Analysis.Use use(StrictJson fields) {
    return new Analysis.Use(
        sqlType(fields),
        fields.list("storedIn", AnswersReader::columnName),
        fields.flag("onlyStored"),
        fields.list("comparedWith", AnswersReader::columnName),
        fields.flag("takesNull"));
  }

  private static Analysis.Output output(StrictJson fields) {
    return new Analysis.Output(
        fields.text("name"),
        sqlType(fields),
        fields.flag("nullable"),
        fields.flag("guaranteed"),
        fields.list("origins", AnswersReader::columnName),
        new Analysis.Source(
            fields.name("alias"),
            fields.name("table"),
            fields.name("function"),
            fields.flag("unnamed"),
            fields.flag("starred")),
        fields.has("json") ? builtJson(fields.object("json")) : null);
  }

  private static BuiltJson builtJson(StrictJson fields) {
    return new BuiltJson(
        fields.flag("list"), fields.list("members", AnswersReader::output), fields.name("problem"));
  }

  private static Analysis.Star star(StrictJson fields) {
    return new Analysis.Star(
        fields.number("statement"),
        fields.number("start"),
        fields.number("end"),
        fields.text("columns"));
  }

  private static Finding finding(StrictJson fields) {
    Message message = FormatNames.parse(fields.text("code"), Message.values(), Message::code);
    List<String> arguments = fields.texts("arguments");
    try {
      message.format(arguments);
    } catch (IllegalFormatException tooFew) {
      throw new StrictJson.Damage("an argument of " + message.code());
    }
    return new Finding(message, fields.number("statement"), fields.number("offset"), arguments);
  }

  private static Relation relation(StrictJson fields) {
    return new Relation(
        fields.name("schema"),
        fields.text("name"),
        FormatNames.parse(fields.text("sort"), Relation.Sort.values(), FormatNames::of),
        "",
        fields.list("columns", AnswersReader::attribute),
        fields.texts("primaryKey"),
        fields.list("foreignKeys", AnswersReader::foreignKey),
        fields.flag("fillsOnInsert"),
        fields.flag("fillsOnUpdate"));
  }

  private static Relation.Attribute attribute(StrictJson fields) {
    return new Relation.Attribute(
        fields.text("name"),
        fields.text("declared"),
        sqlType(fields),
        fields.flag("notNull"),
        fields.flag("domainNotNull"),
        fields.flag("hasDefault"),
        fields.flag("generated"),
        fields.flag("hidden"),
        !fields.flag("unguaranteed"),
        fields.has("dimensions") ? fields.number("dimensions") : 0);
  }

  private static Relation.ForeignKey foreignKey(StrictJson fields) {
    return new Relation.ForeignKey(
        fields.texts("columns"), fields.text("table"), fields.texts("referenced"));
  }

  private static ColumnName columnName(StrictJson pair) {
    return new ColumnName(pair.textAt(0), pair.textAt(1));
  }

  private static @Nullable SqlType sqlType(StrictJson fields) {
    return fields.has("type") || fields.has("kind")
        ? new SqlType(type(fields), fields.text("type"), fields.flag("storedAsText"))
        : null;
  }

  private static Type type(StrictJson fields) {
    Kind kind = FormatNames.parse(fields.text("kind"), Kind.values(), Kind::key);
    return new Type(
        kind,
        fields.has("scale") ? fields.number("scale") : null,
        fields.texts("labels"),
        kind == Kind.ARRAY ? type(fields.object("item")) : null,
        fields.flag("itemsNullable"));
  }
}
