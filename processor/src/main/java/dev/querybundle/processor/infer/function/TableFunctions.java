package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.infer.Casts;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Fact;
import dev.querybundle.processor.infer.Field;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Scope;
import dev.querybundle.processor.infer.Shape;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of functions in a FROM clause, and of SQLite's virtual tables. */
public final class TableFunctions {
  private static final Map<String, FunctionSignature> JSON_COLUMNS =
      FunctionSignature.table(
          """
          extracted maybe: key value atom
          string never: type fullkey path root
          integer never: id
          integer maybe: parent
          json maybe: json
          """);

  private final Inference inference;

  public TableFunctions(Inference inference) {
    this.inference = inference;
  }

  public static @Nullable String name(From.Function function) {
    return function.calls().get(0) instanceof Expr.Call call ? call.name() : null;
  }

  public Shape shape(From.Function function, Scope scope) {
    if (function.calls().size() == 1 && function.calls().get(0) instanceof Expr.Call call) {
      inference.calls.noteEffect(call.name());
      List<Value> arguments = inference.expressions.values(call.arguments(), scope);
      return switch (inference.dialect()) {
        case SQLITE -> sqlite(call, arguments);
        case POSTGRESQL -> postgres(function, call, arguments, scope);
      };
    }
    inference.expressions.values(function.calls(), scope);
    return Shape.unknown();
  }

  private Shape sqlite(Expr.Call call, List<Value> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      boolean document = i == 0 && call.name().startsWith("json");
      inference.parameters.hint(arguments.get(i), document ? Type.JSON : Type.STRING);
    }
    return inference
        .schema
        .catalog()
        .relation(call.schema(), call.name())
        .map(relation -> sqlite(relation, !arguments.isEmpty()))
        .orElseGet(Shape::unknown);
  }

  /** A SQLite relation, with the types that its built-in table-valued functions do not declare. */
  public Shape sqlite(Relation relation, boolean hasArguments) {
    Shape shape = inference.schema.read(relation, inference);
    String module = relation.sort() == Relation.Sort.VIRTUAL ? relation.definition() : "";
    if (module.equals("fts5")) {
      return fullText(relation, shape, hasArguments);
    }
    boolean json = module.matches("jsonb?_(each|tree)");
    if (!json && !module.startsWith("pragma_")) {
      return shape;
    }
    List<String> names = relation.columns().stream().map(Relation.Attribute::name).toList();
    List<Field> fields = new ArrayList<>();
    for (Field field : shape.fields()) {
      String name = String.valueOf(field.name());
      FunctionSignature column = json ? JSON_COLUMNS.get(name) : PragmaColumns.column(name, names);
      if (column != null && column.nulls() == Nulls.NEVER && field.role() == Field.Role.SHOWN) {
        field.value().present().ifSo(shape.row());
      }
      fields.add(column == null ? field : field.with(field.value().with(column.result())));
    }
    return new Shape(fields, shape.row(), false, true);
  }

  /** The last two columns are the table's own name, and a rank that only a search fills. */
  private static Shape fullText(Relation relation, Shape shape, boolean searched) {
    List<Field> fields = new ArrayList<>(shape.fields());
    int last = relation.columns().size() - 1;
    Field own = fields.get(last - 1);
    Value table = own.value().with(Content.STRING);
    table.present().ifSo(shape.row());
    Fact ranked = fields.get(last).value().present();
    if (searched) {
      shape.row().implies(ranked);
    }
    fields.subList(0, last).forEach(f -> f.value().is(Fact.Aspect.SEARCHED).implies(ranked));
    fields.set(last - 1, own.with(table));
    return shape.with(fields);
  }

  private Shape postgres(
      From.Function function, Expr.Call call, List<Value> arguments, Scope scope) {
    String name = call.name();
    List<Field> fields = new ArrayList<>();
    if (!inference.calls.trusts(call)) {
      fields.add(Field.gap());
    } else if (name.matches("jsonb?_(each|array_elements)(_text)?")) {
      if (name.contains("_each")) {
        fields.add(Field.of("key", new Value(Content.STRING, Fact.always())));
      }
      Value value =
          name.endsWith("_text")
              ? new Value(Content.STRING, new Fact())
              : new Value(Content.of(Type.JSON), Fact.always());
      fields.add(Field.of("value", value));
    } else if (PostgresFunctions.givesSet(name)
        && (!name.equals("unnest") || hasPlainItems(arguments))) {
      Value item = PostgresFunctions.setItem(name, arguments);
      // A series in FROM is made whole before it is read, so one with an infinite date never is.
      boolean dates = name.equals("generate_series") && item.content().equals(Casts.SCALAR);
      String label = Objects.requireNonNullElse(function.alias().name(), name);
      fields.add(
          Field.of(label, dates ? item.with(Casts.SCALAR.in(Content.Form.REAL_TIME)) : item));
    } else if (function.alias().name() != null && PostgresFunctions.givesScalar(name)) {
      Value value = new PostgresFunctions(inference).value(name, arguments, scope);
      fields.add(Field.of(function.alias().name(), value));
    } else {
      fields.add(Field.gap());
    }
    Shape shape = new Shape(fields, new Fact(), false, !fields.get(0).isGap());
    if (function.ordinality()) {
      fields.add(Field.of("ordinality", new Value(Content.INTEGER, Fact.always())));
    }
    return shape.enclosed();
  }

  /** An array of composites unnests into a column for each field. */
  private static boolean hasPlainItems(List<Value> arguments) {
    SqlType type = arguments.size() == 1 ? arguments.get(0).content().type() : null;
    Type item = type == null || type.type().item() == null ? null : type.type().scalar();
    return type != null
        && item != null
        && item.kind() != Kind.ANY
        && (item.kind() != Kind.STRING
            || !item.labels().isEmpty()
            || type.name().matches("(text|varchar|bpchar|string)\\[]"));
  }
}
