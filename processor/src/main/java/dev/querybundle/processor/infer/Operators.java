package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.infer.Content.Size;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** Infers the result of arithmetic, and of the other operators that are not comparisons. */
public final class Operators {
  private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "%");
  private static final Set<String> BITWISE = Set.of("&", "|", "<<", ">>");
  private static final Set<String> JSON_LOOK_UPS = Set.of("->", "->>", "#>", "#>>");

  /** PostgreSQL's operators that give null only for null, on every built-in type. */
  private static final Set<String> POSTGRES_TOTAL =
      Set.of(
          "& | << >> ^ ~ ~* !~ !~* ~~ ~~* !~~ !~~* ^@ @> <@ && ? ?| ?& #- -|- &< &> <<= >>="
              .split(" ", -1));

  /** pg_trgm's likenesses and distances. Between shapes, {@code <->} may give null. */
  private static final Set<String> TRIGRAM =
      Set.of("<% %> <<% %>> <-> <<-> <->> <<<-> <->>>".split(" ", -1));

  private final Inference inference;

  Operators(Inference inference) {
    this.inference = inference;
  }

  Value prefix(String operator, Value operand) {
    List<Value> operands = List.of(operand);
    if (!inference.calls.trustsOperator(operator, operand, operand)) {
      return Value.unknown();
    }
    String operation = "prefix " + operator;
    if (operator.equals("+")) {
      return inference.value(operation, operands, Nulls.TOTAL, operand.content());
    }
    if (operator.equals("-")) {
      Value zero = inference.expressions.literal(new Expr.Literal(Expr.Literal.Sort.NUMBER, "0"));
      guessNumber(operand.content(), Content.OPEN);
      Content content = arithmetic("-", zero.content(), operand.content());
      if (operand.content().isOpen()) {
        content = operand.content().constant(null).by(Content.Route.COMPUTED);
      } else if (inference.postgres() && !operand.content().kind().isNumber()) {
        content = Casts.SCALAR;
      }
      Value negated =
          inference.value(
              operation,
              operands,
              Nulls.TOTAL,
              operand.content().form() == Content.Form.INEXACT ? content.computed() : content);
      if (operand.content().isNumeric()) {
        negated.isNotZero().ifSo(operand.isNotZero());
      }
      return negated;
    }
    inference.parameters.hint(operand, Type.INTEGER);
    boolean total = Set.of("~", "@", "|/", "||/", "!!").contains(operator);
    Content content =
        switch (inference.dialect()) {
          case SQLITE -> Content.INTEGER;
          case POSTGRESQL -> Content.UNKNOWN;
        };
    return inference.value(operation, operands, Nulls.totalIf(total), content);
  }

  Value infix(String operator, Value left, Value right) {
    if (!inference.calls.trustsOperator(operator, left, right)) {
      return Value.unknown();
    }
    return switch (inference.dialect()) {
      case SQLITE -> sqlite(operator, left, right);
      case POSTGRESQL -> postgres(operator, left, right);
    };
  }

  private Value sqlite(String operator, Value left, Value right) {
    List<Value> operands = List.of(left, right);
    if (JSON_LOOK_UPS.contains(operator)) {
      // ->> gives whatever type the document holds there.
      return jsonLookUp(operator, left, right, Content.FROM_JSON);
    }
    if (operator.equals("||") || BITWISE.contains(operator)) {
      Type type = operator.equals("||") ? Type.STRING : Type.INTEGER;
      operands.forEach(operand -> inference.parameters.hint(operand, type));
      return inference.value(operator, operands, Nulls.TOTAL, Content.of(type));
    }
    return ARITHMETIC.contains(operator)
        ? sqliteArithmetic(operator, left, right)
        : Value.unknown();
  }

  private Value jsonLookUp(String operator, Value document, Value path, Content extracted) {
    inference.parameters.hint(document, Type.JSON);
    inference.parameters.hint(path, Type.STRING);
    Content content = operator.endsWith(">>") ? extracted : Content.of(Type.JSON);
    return inference.value(operator, List.of(document, path), Nulls.STRICT, content);
  }

  private Value postgresConcatenation(List<Value> operands) {
    // Joining arrays skips a null one, and a constant or a parameter may be an array.
    boolean scalars = operands.stream().allMatch(Operators::isScalar);
    boolean text =
        scalars
            && operands.stream()
                .anyMatch(v -> v.content().literal() == null && isText(v.content()));
    boolean json = operands.stream().anyMatch(v -> v.content().kind() == Kind.JSON);
    Content content =
        text ? Content.STRING : scalars && json ? Content.of(Type.JSON) : Content.UNKNOWN;
    boolean constants =
        operands.stream().allMatch(v -> v.content().text() != null || v.content().isOpen());
    Nulls nulls = scalars ? Nulls.TOTAL : Nulls.LAX;
    Value result = inference.value("||", operands, nulls, constants ? Content.STRING : content);
    for (Value operand : operands) {
      if (operand.content().kind() == Kind.ARRAY) {
        result.present().ifSo(operand.present());
      }
    }
    return result;
  }

  private static boolean isScalar(Value value) {
    Content content = value.content();
    boolean bare =
        content.isOpen()
            && content.flows().stream().allMatch(f -> f.route() == Content.Route.DIRECT);
    return content.kind() != Kind.ARRAY && (content.kind() != Kind.ANY || bare);
  }

  /**
   * Whether it is one of the text types that PostgreSQL ships, not another that is read as a
   * string.
   */
  public static boolean isText(Content content) {
    return content.type() != null
        && content.kind() == Kind.STRING
        && Set.of("string", "text", "varchar", "bpchar", "name", "citext")
            .contains(content.type().name());
  }

  private Value postgres(String operator, Value left, Value right) {
    List<Value> operands = List.of(left, right);
    if (operator.equals("||")) {
      return postgresConcatenation(operands);
    }
    if (JSON_LOOK_UPS.contains(operator)) {
      return jsonLookUp(operator, left, right, Content.STRING);
    }
    boolean numbers = left.content().kind().isNumber() && right.content().kind().isNumber();
    if (ARITHMETIC.contains(operator)) {
      // Adding two paths is the one form that can make a null, when either is closed.
      SqlType type = left.content().type();
      boolean paths = operator.equals("+") && type != null && type.name().equals("path");
      Content content =
          numbers
              ? arithmetic(operator, left.content(), right.content())
              : dated(operator, left.content(), right.content());
      return inference.value(operator, operands, Nulls.totalIf(!paths), content);
    }
    // On jsonb, @@ hides errors as null; on text it is the full-text match.
    Kind kind = left.content().kind();
    boolean total =
        POSTGRES_TOTAL.contains(operator)
            || (operator.equals("@@") && kind == Kind.STRING)
            || (inference.provesMore()
                && TRIGRAM.contains(operator)
                && operands.stream()
                    .anyMatch(
                        operand ->
                            operand.content().literal() == null && isText(operand.content())));
    return inference.value(operator, operands, Nulls.totalIf(total), Content.UNKNOWN);
  }

  /** What is needed of PostgreSQL's other arithmetic: that it is not JSON, and if it is finite. */
  private static Content dated(String operator, Content left, Content right) {
    boolean shifted = operator.equals("+") || operator.equals("-");
    if (shifted
        && left.form() == Content.Form.REAL_TIME
        && right.form() == Content.Form.REAL_TIME) {
      return Casts.SCALAR.in(Content.Form.REAL_TIME);
    }
    boolean mayBeJson =
        operator.equals("-") && (left.kind() == Kind.JSON || left.kind() == Kind.ANY);
    return mayBeJson && !left.isOpen() ? Content.UNKNOWN : Casts.SCALAR;
  }

  private Value sqliteArithmetic(String operator, Value left, Value right) {
    Content first = left.content();
    Content second = right.content();
    guessNumber(first, second);
    guessNumber(second, first);
    List<Value> operands = List.of(left, right);
    Value result =
        inference.value(
            operator, operands, Nulls.STRICT, arithmetic(operator, first, second).computed());
    boolean firstInfinite = size(first) == Size.ANY;
    boolean secondInfinite = size(second) == Size.ANY;
    List<Fact> needs = Value.presences(operands);
    switch (operator) {
      case "*" -> {
        if (firstInfinite) {
          needs.add(right.isNotZero());
        }
        if (secondInfinite) {
          needs.add(left.isNotZero());
        }
        if (first.isNumeric()
            && second.isNumeric()
            && (neverShrinks(first) || neverShrinks(second))) {
          result.isNotZero().ifAll(List.of(left.isNotZero(), right.isNotZero()));
        }
      }
      case "/" -> needs.add(firstInfinite && secondInfinite ? new Fact() : right.isNotZero());
      // The remainder is of whole numbers, so a divisor of 0.5 is zero.
      case "%" -> needs.add(second.kind() == Kind.INTEGER ? right.isNotZero() : new Fact());
      default -> needs.add(firstInfinite && secondInfinite ? new Fact() : Fact.always());
    }
    result.present().ifAll(needs);
    return result;
  }

  /** Whether it is at least 1 in size, unless it is 0. */
  private static boolean neverShrinks(Content factor) {
    BigDecimal number = factor.number();
    return factor.kind() == Kind.INTEGER
        || (number != null && number.abs().compareTo(BigDecimal.ONE) >= 0);
  }

  private static Size size(Content content) {
    return content.form() == Content.Form.DIGITS ? Size.SMALL : content.size();
  }

  private void guessNumber(Content operand, Content other) {
    if (other.kind().isNumber()) {
      inference.parameters.demand(operand, other.type(), Parameters.Strength.HINT);
    } else {
      inference.parameters.demand(operand, DeclaredTypes.of(Type.FLOAT), Parameters.Strength.GUESS);
    }
  }

  private static Content arithmetic(String operator, Content left, Content right) {
    Set<Content.Flow> flows = Content.flows(List.of(left, right), Content.Route.COMPUTED);
    if (left.isOpen() && right.isOpen()) {
      return Content.OPEN.from(flows);
    }
    Content first = asNumber(left.isOpen() ? right : left);
    Content second = asNumber(right.isOpen() ? left : right);
    if (first.type() == null || second.type() == null) {
      boolean real = first.kind() == Kind.FLOAT || second.kind() == Kind.FLOAT;
      return (real ? Content.of(Type.FLOAT) : Content.UNKNOWN).from(flows);
    }
    Type type = Union.number(List.of(first, second));
    Integer firstScale = first.scale();
    Integer secondScale = second.scale();
    if (type.kind() == Kind.DECIMAL && operator.equals("/")) {
      type = Type.DECIMAL;
    } else if (type.scale() != null
        && operator.equals("*")
        && firstScale != null
        && secondScale != null) {
      type = Type.decimal(firstScale + secondScale);
    }
    Content content = Content.of(type).from(flows);
    return type.kind() == Kind.FLOAT ? content.sized(resultSize(operator, first, second)) : content;
  }

  private static Size resultSize(String operator, Content first, Content second) {
    Size larger = first.size().or(second.size());
    return switch (operator) {
      case "%" -> Size.SMALL;
      case "*" -> larger == Size.SMALL ? larger : Size.ANY;
      case "/" -> neverShrinks(second) ? first.size() : Size.ANY;
      default -> first.size() == Size.FINITE && second.size() == Size.FINITE ? Size.ANY : larger;
    };
  }

  /** What SQLite's arithmetic makes of an operand. Text may spell any number. */
  public static Content asNumber(Content content) {
    if (content.kind() == Kind.BOOLEAN || content.form() == Content.Form.DIGITS) {
      return Content.INTEGER;
    }
    return content.type() == null || content.kind().isNumber() ? content : Content.of(Type.FLOAT);
  }
}
