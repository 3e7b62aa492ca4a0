package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.syntax.Expr.Literal;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Infers the types of literals. */
public final class Constants {
  private static final int LONGEST_NUMBER = 400;
  private static final BigDecimal LARGE = new BigDecimal("1e30");
  private static final String DAY = "\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])";
  private static final String HOUR = "([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?";
  private static final Pattern DATE = Pattern.compile(DAY);
  private static final Pattern TIME = Pattern.compile(HOUR);
  private static final Pattern TIMESTAMP = Pattern.compile(DAY + "[ T]" + HOUR);
  private static final Pattern UUID_TEXT =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern JSON =
      Pattern.compile("\\{.*}|\\[.*]|\".*\"|null|true|false|-?\\d+", Pattern.DOTALL);

  private Constants() {}

  static Content content(Literal literal, Dialect dialect) {
    Content content =
        switch (literal.sort()) {
          case NULL -> Content.OPEN.sized(Content.Size.SMALL);
          case BOOLEAN -> Content.BOOLEAN;
          case NUMBER -> numeric(literal, dialect);
          case STRING -> Content.STRING;
          case ENCODED ->
              switch (dialect) {
                case SQLITE -> Content.of(Type.BLOB);
                case POSTGRESQL -> Content.STRING;
              };
        };
    return content.constant(literal);
  }

  static @Nullable BigDecimal number(Literal literal) {
    boolean numeric =
        literal.sort() == Literal.Sort.NUMBER || literal.sort() == Literal.Sort.BOOLEAN;
    if (!numeric || literal.text().length() > LONGEST_NUMBER) {
      return null;
    }
    try {
      BigDecimal number = new BigDecimal(literal.text());
      return Math.abs(number.scale()) > LONGEST_NUMBER / 2 ? null : number;
    } catch (NumberFormatException otherRadix) {
      return null;
    }
  }

  /** Whether a constant can be read as a value of this kind. */
  public static boolean fits(Content constant, Kind kind) {
    String text = constant.text();
    BigDecimal number = constant.number();
    if (text == null) {
      return kind == Kind.BOOLEAN
          && constant.kind() == Kind.INTEGER
          && number != null
          && (number.signum() == 0 || number.compareTo(BigDecimal.ONE) == 0);
    }
    return switch (kind) {
      case STRING -> true;
      case DATE -> DATE.matcher(text).matches();
      case TIME -> TIME.matcher(text).matches();
      case TIMESTAMP, INSTANT -> TIMESTAMP.matcher(text).matches();
      case UUID -> UUID_TEXT.matcher(text).matches();
      case JSON -> JSON.matcher(text).matches();
      default -> false;
    };
  }

  private static Content numeric(Literal literal, Dialect dialect) {
    String text = Names.lower(literal.text());
    BigDecimal number = number(literal);
    boolean whole = number != null && text.indexOf('.') < 0 && text.indexOf('e') < 0;
    boolean otherRadix = text.indexOf('x') > 0 || text.indexOf('o') > 0 || text.indexOf('b') > 0;
    if (otherRadix || (number != null && whole && number.toBigInteger().bitLength() < Long.SIZE)) {
      return Content.INTEGER;
    }
    boolean small = number != null && number.abs().compareTo(LARGE) < 0;
    return switch (dialect) {
      case SQLITE -> Content.of(Type.FLOAT).sized(small ? Content.Size.SMALL : Content.Size.ANY);
      case POSTGRESQL ->
          Content.of(number == null ? Type.DECIMAL : Type.decimal(Math.max(0, number.scale())));
    };
  }
}
