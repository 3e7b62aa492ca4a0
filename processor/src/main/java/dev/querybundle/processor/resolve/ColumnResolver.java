package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.analysis.Analysis.Output;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.processor.probe.QuerySignature;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Definition.Returned;
import dev.querybundle.processor.read.Definition.Returns;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.TypeSpelling;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.TypeResolver.Subject;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Works out a query's columns from {@code returns} and the engines' answers.
 *
 * @param answers empty if the query is unchecked
 */
record ColumnResolver(
    Definition definition,
    QuerySignature signature,
    List<Answer> answers,
    ColumnNames naming,
    TypeResolver types,
    Report report) {
  private static final int MOST_COLUMNS = 1000;

  List<ResultColumn> resolve() {
    Returns returns = definition.returns();
    List<Returned> wanted =
        returns instanceof Returns.Listed listed
            ? withTheRest(listed.columns())
            : returns instanceof Returns.Chosen chosen ? choices(chosen) : all();
    if (wanted.size() > MOST_COLUMNS) {
      report.add(
          Message.LIMIT,
          definition.name().place(),
          "the number of columns",
          String.valueOf(MOST_COLUMNS));
      return List.of();
    }
    List<ResultColumn> columns = new ArrayList<>();
    JsonColumns json = new JsonColumns(definition, answers, types, report);
    List<List<String>> names = answers.stream().map(this::names).toList();
    for (Returned column : wanted) {
      List<Integer> positions = names.stream().map(each -> position(column.name(), each)).toList();
      if (isPresent(column.name(), positions)) {
        ResultColumn resolved =
            json.resolve(column, positions).orElseGet(() -> typed(column, positions));
        columns.add(returns instanceof Returns.Chosen ? resolved.orNull(true) : resolved);
      }
    }
    json.checkAllAmong(columns);
    return columns;
  }

  /** With {@code "*"}, all columns in their own order, of which those named are as declared. */
  private List<Returned> withTheRest(List<Returned> listed) {
    Returned rest =
        listed.stream()
            .filter(column -> column.name().value().equals("*"))
            .findFirst()
            .orElse(null);
    if (rest == null) {
      return listed;
    }
    if (answers.isEmpty()
        || (rest.type() != null && !rest.type().value().equalsIgnoreCase(TypeResolver.INFERRED))) {
      report.add(
          Message.BAD_RETURNS,
          rest.name().place(),
          "may hold \"*\" only as \"auto\", and only where a schema tells the columns");
      return List.of();
    }
    List<Returned> all = new ArrayList<>(all());
    List<String> names = all.stream().map(column -> column.name().value()).toList();
    for (Returned column : listed) {
      int index = position(column.name(), names);
      if (index >= 0) {
        all.set(index, column);
      } else if (!column.equals(rest)) {
        all.add(column);
      }
    }
    return all;
  }

  private List<Returned> choices(Returns.Chosen chosen) {
    NamedParameter chooser = signature.byName().get(chosen.parameter());
    if (chooser == null
        || chooser.form() != Parameter.Form.IDENTIFIERS
        || !chooser.argument().phrases().isEmpty()) {
      report.add(
          Message.BAD_RETURNS,
          chosen.place(),
          "names ~["
              + chosen.parameter()
              + "], which is not in the SQL or stands for phrases; add it there, or list the columns");
      return List.of();
    }
    return chooser.words().stream()
        .map(word -> new Returned(new Json.Text(chooser.place(), word), null))
        .toList();
  }

  private List<Returned> all() {
    if (answers.isEmpty()) {
      return List.of();
    }
    Place place = definition.sql().values().iterator().next().placeOf(0);
    if (answers.stream()
        .anyMatch(answer -> answer.hidesColumns() && answer.lastVerb().is("FETCH"))) {
      report.add(
          Message.BAD_RETURNS,
          place,
          "must list the columns of FETCH, since its cursor exists only at run time; list them, or use MOVE if no rows are wanted");
    }
    Answer first = answers.get(0);
    for (Answer other : answers) {
      if (!essences(other).equals(essences(first))) {
        report.add(Message.COLUMNS_DIFFER, place, describe(first), describe(other));
        return List.of();
      }
    }
    return names(first).stream()
        .distinct()
        .map(name -> new Returned(new Json.Text(place, name), null))
        .toList();
  }

  private int position(Json.Text name, List<String> names) {
    List<Predicate<String>> matches =
        new ArrayList<>(List.of(name.value()::equals, name.value()::equalsIgnoreCase));
    if (definition.sql().size() > 1 || definition.returns() instanceof Returns.Unstated) {
      // Dialects spell names differently: TrackId and track_id are one column.
      matches.add(other -> JavaNames.essence(other).equals(JavaNames.essence(name.value())));
    }
    for (Predicate<String> match : matches) {
      int[] found =
          IntStream.range(0, names.size()).filter(i -> match.test(names.get(i))).toArray();
      if (found.length > 1 && !(definition.returns() instanceof Returns.Chosen)) {
        report.add(Message.DUPLICATE_COLUMN, name.place(), name.value());
      }
      if (found.length > 0) {
        return found[0];
      }
    }
    return -1;
  }

  private boolean isPresent(Json.Text name, List<Integer> positions) {
    for (int i = 0; i < answers.size(); i++) {
      Answer answer = answers.get(i);
      boolean expected =
          !(definition.returns() instanceof Returns.Chosen chosen)
              || (answer.variant().wordsOf(chosen.parameter()).contains(name.value())
                  && !signature.get(chosen.parameter()).optional());
      if (positions.get(i) < 0 && expected && !answer.hidesColumns()) {
        String hint =
            names(answer).isEmpty()
                ? "it gives no rows, so add RETURNING or remove \"returns\""
                : Suggestion.hint(name.value(), names(answer));
        report.add(Message.MISSING_RETURNED_COLUMN, name.place(), "returns", name.value(), hint);
        return false;
      }
    }
    return true;
  }

  private ResultColumn typed(Returned column, List<Integer> positions) {
    List<TypeObservation> seen = new ArrayList<>();
    List<Output> onSqlite = new ArrayList<>();
    String table = "";
    String qualified = "";
    for (int i = 0; i < answers.size(); i++) {
      Answer answer = answers.get(i);
      if (positions.get(i) >= 0) {
        Output output = answer.analysis().columns().get(positions.get(i));
        table = naming.tableOf(output, answer.analysis().columns()).orElse(table);
        qualified = output.source().alias() + "." + output.name();
        seen.add(TypeObservation.of(answer, output.type(), output.origins()));
        if (answer.dialect() == Dialect.SQLITE) {
          onSqlite.add(output);
        }
      }
    }
    Subject subject = new Subject(column.name().value(), column.name().place(), false);
    TypeObservations observations = new TypeObservations(seen);
    Json.Text text = column.type();
    boolean declared = text != null && !text.value().equalsIgnoreCase(TypeResolver.INFERRED);
    ValueType type =
        text != null && declared
            ? types
                .declared(text, "type", subject, observations)
                .orElseGet(() -> ValueType.plain(observations.agreed().orElse(Type.ANY)))
            : inferred(subject, observations);
    boolean guaranteed =
        !onSqlite.isEmpty()
            && onSqlite.stream()
                .allMatch(
                    output ->
                        output.guaranteed()
                            && output.type() != null
                            && output.type().type().equals(type.type()));
    ResultColumn resolved =
        new ResultColumn(
            subject.name(),
            table,
            qualified,
            subject.place(),
            types.inResult(type),
            true,
            guaranteed,
            declared,
            positions,
            List.of());
    if (text != null && declared) {
      return resolved.orNull(TypeSpelling.parse(text.value()).nullable());
    }
    return resolved.orNull(answers.isEmpty() || resolved.isNullableIn(answers));
  }

  private ValueType inferred(Subject subject, TypeObservations seen) {
    Optional<ValueType> type = types.inferred(subject, seen);
    // With ~[fields] there is nowhere to declare a type.
    if (type.isEmpty()
        && !seen.all().isEmpty()
        && !(definition.returns() instanceof Returns.Chosen)) {
      report.add(Message.TYPE_UNKNOWN, subject.place(), subject.name(), "returns");
    }
    return types.withDatabaseEnum(type.orElse(ValueType.plain(Type.ANY)), subject, seen);
  }

  private List<String> names(Answer answer) {
    return naming.of(answer);
  }

  private List<String> essences(Answer answer) {
    return names(answer).stream().map(JavaNames::essence).sorted().toList();
  }

  private String describe(Answer answer) {
    return "(" + String.join(", ", names(answer)) + ") " + answer.circumstance();
  }
}
