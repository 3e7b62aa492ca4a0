package dev.querybundle.internal.jsontext;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jsontext.JsonScanner.Token;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the text of a call's parameters, within {@link JsonLimits}, as a {@link PlainTree}. */
public final class JsonInput {
  private static final int DIGITS_THAT_FIT_A_LONG = 18;
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private final String query;
  private final JsonScanner scanner;
  private final JsonLimits limits;

  private JsonInput(String query, String text, JsonLimits limits) {
    this.query = query;
    this.scanner = new JsonScanner(text);
    this.limits = limits;
  }

  /**
   * Reads UTF-8 to its end, or to the limit, and leaves the stream open.
   *
   * @throws QueryException 2040, 2050
   */
  public static @Nullable Object read(String query, InputStream in) {
    return read(query, textOf(query, in));
  }

  private static String textOf(String query, InputStream in) {
    try {
      byte[] bytes = in.readNBytes(JsonLimits.MAX_LENGTH + 1);
      if (bytes.length > JsonLimits.MAX_LENGTH) {
        throw new JsonLimits(query).exceeded("bytes", JsonLimits.MAX_LENGTH);
      }
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw malformed(query, "are not UTF-8", Map.of(), null);
    } catch (IOException e) {
      throw malformed(query, "could not be read", Map.of(), e);
    }
  }

  /**
   * Reads text; none at all, as in a request without a body, is an empty object.
   *
   * @throws QueryException 2040, 2050
   */
  public static @Nullable Object read(String query, String text) {
    JsonLimits limits = new JsonLimits(query);
    limits.countCharacters(text.length());
    String json = text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    if (json.isBlank()) {
      return Map.of();
    }
    if (json.length() > JsonLimits.MAX_VALUES) {
      countValues(json, limits);
    }
    JsonInput reader = new JsonInput(query, json, limits);
    Object value = reader.value(reader.scanner.next(), 1);
    if (reader.scanner.next() != Token.END) {
      throw reader.malformed("go on after their end");
    }
    return value;
  }

  /** Refuses too many values before a tree of them, many times the text's size, is built. */
  private static void countValues(String json, JsonLimits limits) {
    JsonScanner scanner = new JsonScanner(json);
    for (Token token = scanner.next();
        token != Token.END && token != Token.INVALID;
        token = scanner.next()) {
      if (token != Token.KEY && token != Token.END_OBJECT && token != Token.END_ARRAY) {
        limits.countValue();
      }
    }
  }

  private @Nullable Object value(Token token, int level) {
    return switch (token) {
      case START_OBJECT -> object(level);
      case START_ARRAY -> array(level);
      case STRING -> scanner.string();
      case WHOLE_NUMBER -> wholeNumber(numberText());
      case NUMBER -> decimal(numberText());
      case TRUE -> true;
      case FALSE -> false;
      case NULL -> null;
      default -> throw malformed("are not well formed");
    };
  }

  private Map<String, @Nullable Object> object(int level) {
    limits.checkLevel(level);
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (Token token = scanner.next(); token != Token.END_OBJECT; token = scanner.next()) {
      if (token != Token.KEY) {
        throw malformed("are not well formed");
      }
      String key = scanner.string();
      // Readers differ on which one wins, so a gateway might check one and the query use the other.
      if (object.containsKey(key)) {
        throw malformed("repeat a key");
      }
      object.put(key, value(scanner.next(), level + 1));
    }
    return object;
  }

  private List<@Nullable Object> array(int level) {
    limits.checkLevel(level);
    List<@Nullable Object> array = new ArrayList<>();
    for (Token token = scanner.next(); token != Token.END_ARRAY; token = scanner.next()) {
      array.add(value(token, level + 1));
    }
    return array;
  }

  private String numberText() {
    String text = scanner.number();
    limits.checkNumberLength(text.length());
    return text;
  }

  private static Object wholeNumber(String text) {
    if (text.length() <= DIGITS_THAT_FIT_A_LONG) {
      return Long.valueOf(text);
    }
    BigInteger number = new BigInteger(text);
    return number.bitLength() < Long.SIZE ? Long.valueOf(number.longValue()) : number;
  }

  private BigDecimal decimal(String text) {
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      throw limits.exceeded("as a number's exponent", Integer.MAX_VALUE);
    }
  }

  private QueryException malformed(String how) {
    String position = Integer.toString(scanner.position() + 1);
    return malformed(query, how + ", at character " + position, Map.of("position", position), null);
  }

  private static QueryException malformed(
      String query, String how, Map<String, String> metadata, @Nullable Throwable cause) {
    return new QueryException(
        ErrorCode.MALFORMED_JSON, query + ": the JSON parameters " + how, metadata, cause);
  }
}
