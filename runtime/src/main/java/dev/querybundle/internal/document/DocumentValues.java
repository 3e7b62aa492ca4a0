package dev.querybundle.internal.document;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.internal.jsontext.JsonScanner.Token;
import dev.querybundle.internal.postgres.Intervals;
import dev.querybundle.spi.Type;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.util.HexFormat;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads one value in any form that a database, or {@link DocumentWriter}, gives it in JSON. */
final class DocumentValues {
  private static final int DIGITS_OF_A_DOUBLE = 15;

  /** Before it is parsed, since that takes time by the square of a number's length. */
  private static final int LONGEST_NUMBER = 150_000;

  private DocumentValues() {}

  /** Gives any integer as a Long and any interval as an Interval. */
  static Object read(JsonScanner json, Token token, Type type, @Nullable Dialect builder)
      throws InvalidValueException {
    try {
      return switch (type.kind()) {
        case STRING -> labelled(string(json, token), type);
        case INTEGER ->
            token == Token.WHOLE_NUMBER
                ? json.longValue()
                : decimal(number(json, token, null), null, null).longValueExact();
        case FLOAT -> Double.parseDouble(number(json, token, builder));
        case DECIMAL -> decimal(number(json, token, builder), type.scale(), builder);
        case BOOLEAN -> truth(json, token);
        case BLOB -> token == Token.START_ARRAY ? bytes(json) : blob(string(json, token), builder);
        case DATE, TIME, TIMESTAMP, INSTANT -> DocumentTimes.read(string(json, token), type.kind());
        case INTERVAL -> Intervals.parse(string(json, token));
        case UUID -> Scalars.uuidOf(string(json, token));
        case JSON -> json.wholeValue();
        case ARRAY, ANY -> throw other();
      };
    } catch (IllegalArgumentException
        | ArithmeticException
        | DateTimeException
        | IndexOutOfBoundsException e) {
      throw other();
    }
  }

  private static String string(JsonScanner json, Token token) throws InvalidValueException {
    if (token != Token.STRING) {
      throw other();
    }
    return json.string();
  }

  private static String labelled(String text, Type type) throws InvalidValueException {
    if (type.refuses(text)) {
      throw new InvalidValueException("a label that was unknown at build time");
    }
    return text;
  }

  /** SQLite's quote() gives a string, and so does PostgreSQL for a number that is not finite. */
  private static String number(JsonScanner json, Token token, @Nullable Dialect builder)
      throws InvalidValueException {
    String text =
        token == Token.WHOLE_NUMBER || token == Token.NUMBER
            ? json.number()
            : builder == null ? null : string(json, token);
    if (text == null || text.length() > LONGEST_NUMBER) {
      throw other();
    }
    return text;
  }

  private static BigDecimal decimal(String text, @Nullable Integer scale, @Nullable Dialect builder)
      throws InvalidValueException {
    BigDecimal number = new BigDecimal(text);
    if (builder != Dialect.SQLITE) {
      return Scalars.exactlyAtScale(number, scale);
    }
    // Anything but an integer was a double, whose digits past the shortest form are noise.
    boolean asPrinted =
        number.scale() == 0 || (scale != null && number.precision() <= DIGITS_OF_A_DOUBLE);
    return Scalars.atScale(asPrinted ? number : Scalars.decimalOf(Double.parseDouble(text)), scale);
  }

  private static boolean truth(JsonScanner json, Token token) throws InvalidValueException {
    long number =
        token == Token.TRUE
            ? 1
            : token == Token.FALSE ? 0 : token == Token.WHOLE_NUMBER ? json.longValue() : -1;
    if (number != 0 && number != 1) {
      throw other();
    }
    return number == 1;
  }

  private static byte[] bytes(JsonScanner json) throws InvalidValueException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Token token = json.next(); token != Token.END_ARRAY; token = json.next()) {
      if (token != Token.WHOLE_NUMBER || json.longValue() >>> Byte.SIZE != 0) {
        throw other();
      }
      bytes.write((int) json.longValue());
    }
    return bytes.toByteArray();
  }

  private static byte[] blob(String text, @Nullable Dialect builder) throws InvalidValueException {
    if (builder == Dialect.SQLITE && text.startsWith("X'")) {
      return HexFormat.of().parseHex(text, 2, text.length() - 1);
    }
    if (builder != Dialect.POSTGRESQL) {
      throw other();
    }
    if (text.startsWith("\\x")) {
      return HexFormat.of().parseHex(text, 2, text.length());
    }
    // The session's bytea_output is "escape", whose escapes Java's strings have too.
    return text.translateEscapes().getBytes(StandardCharsets.ISO_8859_1);
  }

  private static InvalidValueException other() {
    return new InvalidValueException("a value that cannot be read as one");
  }
}
