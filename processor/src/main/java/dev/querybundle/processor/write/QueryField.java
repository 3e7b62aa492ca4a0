package dev.querybundle.processor.write;

import com.palantir.javapoet.CodeBlock;
import dev.querybundle.Dialect;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The expression that describes a query to the runtime: its columns and its SQL. */
record QueryField(
    Query query, ParameterFields parameters, LabelLists labels, Initializers initializers) {
  private static final int MOST_ITEMS_INFERRED = 20;

  CodeBlock initializer() {
    CodeBlock.Builder code =
        CodeBlock.builder().add("$T.named($L)$>$>", Query.class, JavaLiterals.of(query.name()));
    if (!query.description().isEmpty()) {
      code.add("\n.description($L)", JavaLiterals.of(query.description()));
    }
    if (!query.parameters().isEmpty()) {
      code.add("\n.parameters($L)", JavaLiterals.joined(query.parameters(), parameters::of));
    }
    if (!query.columns().isEmpty()) {
      code.add(
          "\n.columns($L)",
          JavaLiterals.lines(query.columns().stream().map(this::column).toList()));
    }
    if (query.columnChooser() != null) {
      code.add("\n.columnsChosenBy($L)", parameters.of(query.columnChooser()));
    }
    if (query.nest() != null) {
      code.add("\n.nest($L)", nest(query.nest(), true));
    }
    Query page = query.page();
    if (page != null) {
      code.add("\n.page($L)", new QueryField(page, parameters, labels, initializers).initializer());
    }
    if (query.isScalar()) {
      code.add("\n.scalar()");
    }
    if (query.isAtMostOneRow()) {
      code.add("\n.atMostOneRow()");
    }
    query.plans().forEach(plan -> code.add("\n.plan($L)", initializers.of(Plan.class, plan(plan))));
    return initializers.of(Query.class, code.add("\n.build()$<$<").build());
  }

  private CodeBlock column(Column column) {
    return CodeBlock.of(
        "$T.$L($L, $L)$L",
        Column.class,
        column.nullable() ? "nullable" : "of",
        JavaLiterals.of(column.name()),
        JavaLiterals.type(column.type(), labels),
        column.guaranteed() ? ".guaranteedBySqlite()" : "");
  }

  private static CodeBlock nest(Nest nest, boolean root) {
    CodeBlock name =
        root
            ? CodeBlock.of("root(")
            : CodeBlock.of(
                "$L($L, ", nest.many() ? "list" : "optional", JavaLiterals.of(nest.name()));
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.$L$L, $L$>$>",
                Nest.class,
                name,
                JavaLiterals.of(nest.key()),
                JavaLiterals.of(nest.columns()));
    nest.children().forEach(child -> code.add(",\n$L", nest(child, false)));
    return code.add("$<$<)").add(nest.scalar() ? ".ofValues()" : "").build();
  }

  private CodeBlock plan(Plan plan) {
    CodeBlock.Builder code =
        CodeBlock.builder().add("$T.of($T.$L$>$>", Plan.class, Dialect.class, plan.dialect());
    for (Statement statement : plan.statements()) {
      code.add(
          ",\n$T.of($T.$L,\n$>$>$L$<$<)",
          Statement.class,
          Effect.class,
          statement.effect(),
          parts(statement.parts(), ",\n"));
      for (Statement.Rounding rounding : statement.roundings()) {
        code.add(
            "\n$>$>.rounding($L, $L, $L, $L, $L)$<$<",
            JavaLiterals.of(rounding.table()),
            JavaLiterals.of(rounding.column()),
            rounding.scale(),
            rounding.position(),
            rounding.columns());
      }
    }
    code.add(")");
    List<Integer> positions = plan.positions();
    if (!positions.isEmpty()) {
      boolean inOrder = positions.equals(IntStream.range(0, positions.size()).boxed().toList());
      code.add(
          inOrder
              ? CodeBlock.of("\n.columnsInOrder($L)", positions.size())
              : CodeBlock.of("\n.columnsAt($L)", JavaLiterals.joined(positions, JavaLiterals::of)));
    }
    return code.add("$<$<").build();
  }

  private CodeBlock parts(List<Sql> parts, String separator) {
    return parts.stream().map(this::part).collect(CodeBlock.joining(separator));
  }

  private CodeBlock part(Sql part) {
    if (part instanceof Sql.Text text) {
      String marked =
          text.runs().stream().map(run -> run.replace("?", "??")).collect(Collectors.joining("?"));
      CodeBlock.Builder arguments = CodeBlock.builder().add(JavaLiterals.of(marked));
      text.values().forEach(value -> arguments.add(",$W$L", parameters.of(value)));
      return call("text", arguments.build());
    }
    if (part instanceof Sql.In in) {
      return call(in.negated() ? "notIn" : "in", parameters.of(in.list()));
    }
    if (part instanceof Sql.Items items) {
      return call("items", parameters.of(items.list()));
    }
    if (part instanceof Sql.Words words) {
      return call("words", parameters.of(words.parameter()));
    }
    if (part instanceof Sql.Fragment fragment) {
      CodeBlock when = listOf(JavaLiterals.joined(fragment.when(), parameters::of));
      return call(
          "fragment",
          fragment.body().isEmpty()
              ? when
              : CodeBlock.of("$L,$W$L", when, parts(fragment.body(), ",$W")));
    }
    if (part instanceof Sql.IfAny choice) {
      return call(
          "ifAny",
          JavaLiterals.lines(
              List.of(
                  listOf(JavaLiterals.joined(choice.given(), parameters::of)),
                  listOf(parts(choice.body(), ",$W")),
                  listOf(parts(choice.otherwise(), ",$W")))));
    }
    List<CodeBlock> items =
        ((Sql.Commas) part).items().stream().map(item -> listOf(parts(item, ",$W"))).toList();
    // javac takes many seconds to infer the type of some hundred lists in a list.
    return call(
        "commas",
        items.size() <= MOST_ITEMS_INFERRED
            ? listOf(JavaLiterals.lines(items))
            : CodeBlock.of(
                "$1T.<$1T<$2T>>of($3L)", List.class, Sql.class, JavaLiterals.lines(items)));
  }

  private static CodeBlock call(String factory, CodeBlock arguments) {
    return CodeBlock.of("$T.$L($L)", Sql.class, factory, arguments);
  }

  private static CodeBlock listOf(CodeBlock items) {
    return CodeBlock.of("$T.of($L)", List.class, items);
  }
}
