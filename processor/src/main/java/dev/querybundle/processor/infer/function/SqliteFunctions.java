package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Content.Size;
import dev.querybundle.processor.infer.Fact;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Operators;
import dev.querybundle.processor.infer.Parameters;
import dev.querybundle.processor.infer.Union;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** SQLite's scalar functions, and those that its JDBC driver adds. */
final class SqliteFunctions {
  private static final Map<String, FunctionSignature> SIGNATURES =
      FunctionSignature.table(
          """
          string total (string): lower upper trim ltrim rtrim unistr reverse proper
          string lax (string): replace
          string total (string integer): substr substring
          string first (string any): concat_ws printf format
          string never (any): concat hex quote typeof unistr_quote sqlite_version sqlite_source_id
            fts5_source_id
          string never (integer): char
          string maybe (integer): sqlite_compileoption_get
          string maybe (string integer): leftstr rightstr replicate padl padr padc
          string maybe (string): strfilter soundex
          integer total (string): length octet_length instr
          integer strict (string): unicode
          integer maybe (string string integer): charindex difference
          integer never: random changes total_changes last_insert_rowid subtype
          boolean total (string): like glob sqlite_compileoption_used
          blob never (integer): randomblob zeroblob
          blob strict (string): unhex
          small never: pi
          float strict (float): sqrt ln log log2 log10 acos asin acosh atanh mod pow power sin cos tan
            atan atan2 sinh cosh tanh asinh exp degrees radians
          float maybe (float): cot coth atn2 square
          json total (json): json json_patch
          blob total (json): jsonb jsonb_patch
          json first (json string): json_pretty
          json never (any): json_array json_quote
          json never (string any): json_object
          blob never (any): jsonb_array jsonb_object
          json first (json any): json_set json_insert json_replace json_array_insert
          blob first (json any): jsonb_set jsonb_insert jsonb_replace jsonb_array_insert
          json maybe (json string): json_remove
          blob maybe (json string): jsonb_remove
          extracted maybe (json string): json_extract jsonb_extract
          string strict (json string): json_type
          integer strict (json string): json_array_length
          boolean first (string integer): json_valid
          integer total (string): json_error_position
          float first (any float): bm25
          string maybe (any integer string): highlight
          string maybe (any integer string string string integer): snippet
          string maybe: offsets fts5_get_locale rtreecheck rtreenode optimize
          blob maybe (any string): matchinfo
          """);

  /** The functions of a float that are defined for all numbers. */
  private static final Set<String> DEFINED_EVERYWHERE =
      Set.of("atan", "atan2", "sinh", "cosh", "tanh", "asinh", "exp", "degrees", "radians");

  private final Inference inference;

  SqliteFunctions(Inference inference) {
    this.inference = inference;
  }

  Value value(String name, List<Value> arguments) {
    if (SqliteDates.has(name)) {
      return SqliteDates.value(name, arguments, inference);
    }
    FunctionSignature signature = SIGNATURES.get(name);
    if (signature != null) {
      signature.hint(arguments, inference.parameters);
    }
    Value special = arguments.isEmpty() ? null : special(name, arguments);
    if (special != null) {
      return special;
    }
    return signature == null
        ? Value.unknown()
        : inference.value(name, arguments, nulls(name, signature, arguments), signature.result());
  }

  private @Nullable Value special(String name, List<Value> arguments) {
    Value first = arguments.get(0);
    Kind kind = first.content().kind();
    return switch (name) {
      case "coalesce", "ifnull" -> inference.choices.firstPresent("coalesce", arguments);
      case "nullif" -> inference.choices.nullIf(first, arguments.get(arguments.size() - 1));
      case "iif", "if" -> iif(arguments);
      case "likely", "unlikely", "likelihood" -> first;
      case "min", "max" -> extreme(name, arguments);
      case "abs", "round", "ceil", "ceiling", "floor", "trunc", "sign" -> rounding(name, arguments);
      // Any part of an empty blob is null.
      case "substr", "substring" ->
          kind == Kind.BLOB || (kind == Kind.ANY && !first.content().isOpen())
              ? inference.value(
                  name,
                  arguments,
                  Nulls.STRICT,
                  kind == Kind.BLOB ? Content.of(Type.BLOB) : Content.STRING)
              : null;
      // With several paths the result is an array of what they find.
      case "json_extract" ->
          arguments.size() > 2
              ? inference.value(name, arguments, Nulls.TOTAL, Content.of(Type.JSON))
              : null;
      default -> null;
    };
  }

  private static Nulls nulls(String name, FunctionSignature signature, List<Value> arguments) {
    List<Content> contents = Value.contents(arguments);
    // The mathematical functions give null for text, and where the result is not a number.
    boolean numbers = contents.stream().allMatch(Content::isNumeric);
    BigDecimal last = contents.isEmpty() ? null : contents.get(contents.size() - 1).number();
    return switch (name) {
      case "sin", "cos", "tan" -> Nulls.totalIf(numbers && contents.get(0).size() != Size.ANY);
      case "pow", "power" -> Nulls.totalIf(numbers && last != null && last.scale() <= 0);
      case "mod" ->
          Nulls.totalIf(
              numbers && last != null && last.signum() != 0 && contents.get(0).size() != Size.ANY);
      case "sqrt", "ln", "log", "log2", "log10" ->
          Nulls.totalIf(contents.size() == 1 && last != null && last.signum() > 0);
      case "json_type", "json_array_length" -> Nulls.totalIf(contents.size() == 1);
      case "json_remove", "jsonb_remove" ->
          contents.stream()
                  .skip(1)
                  .allMatch(path -> path.text() != null && !path.text().equals("$"))
              ? Nulls.FIRST
              : Nulls.MAYBE;
      default -> DEFINED_EVERYWHERE.contains(name) ? Nulls.totalIf(numbers) : signature.nulls();
    };
  }

  private Value extreme(String name, List<Value> arguments) {
    Fact present = Nulls.TOTAL.link(inference.identity(name, arguments), arguments);
    Value result = inference.choices.oneOf(arguments, present);
    List<Content> contents = Value.contents(arguments);
    // As in "total / max(n, 1)". Text is greater than any number, and may count as zero.
    if (name.equals("max")
        && contents.stream().allMatch(Content::isNumeric)
        && contents.stream().map(Content::number).anyMatch(n -> n != null && n.signum() > 0)) {
      result.isNotZero().certainly();
    }
    return result;
  }

  private Value iif(List<Value> arguments) {
    List<Value> conditions = new ArrayList<>();
    List<Value> results = new ArrayList<>();
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      inference.parameters.hint(arguments.get(i), Type.BOOLEAN);
      conditions.add(arguments.get(i));
      results.add(arguments.get(i + 1));
    }
    results.add(
        arguments.size() % 2 == 1
            ? arguments.get(arguments.size() - 1)
            : inference.expressions.literal(Expr.Literal.NULL));
    return inference.choices.branches(conditions, results);
  }

  private Value rounding(String name, List<Value> arguments) {
    Content operand = arguments.get(0).content();
    inference.parameters.demand(operand, DeclaredTypes.of(Type.FLOAT), Parameters.Strength.GUESS);
    arguments.stream().skip(1).forEach(digits -> inference.parameters.hint(digits, Type.INTEGER));
    Content number = Operators.asNumber(operand);
    Content real = Content.of(Type.FLOAT).sized(number.size());
    boolean decimal = operand.kind() == Kind.DECIMAL;
    Content content;
    if (name.equals("sign")) {
      content = Content.INTEGER;
    } else if (decimal) {
      content =
          name.equals("abs")
              ? Content.of(Union.number(List.of(operand))).in(operand.form())
              : Content.of(rounded(arguments));
    } else if (name.equals("round") || !operand.isNumeric() || operand.kind() == Kind.FLOAT) {
      content = real;
    } else {
      content = Content.INTEGER;
    }
    boolean takesText = name.equals("abs") || name.equals("round");
    Set<Content.Flow> flows = Content.flows(List.of(operand), Content.Route.COMPUTED);
    return inference.value(
        name, arguments, Nulls.totalIf(takesText || operand.isNumeric()), content.from(flows));
  }

  /** The type of a decimal once it is rounded to the digits that a second argument may give. */
  static Type rounded(List<Value> arguments) {
    BigDecimal digits =
        arguments.size() == 1 ? BigDecimal.ZERO : arguments.get(1).content().number();
    boolean known = digits != null && digits.abs().compareTo(BigDecimal.valueOf(30)) <= 0;
    return digits != null && known ? Type.decimal(Math.max(0, digits.intValue())) : Type.DECIMAL;
  }
}
