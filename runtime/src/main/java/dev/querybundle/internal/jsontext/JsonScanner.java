package dev.querybundle.internal.jsontext;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HexFormat;

/** Tokenizes JSON text, strictly by RFC 8259. It never recurses. */
public final class JsonScanner {
  /** What the scanner stands on. */
  public enum Token {
    START_OBJECT,
    END_OBJECT,
    START_ARRAY,
    END_ARRAY,
    KEY,
    STRING,
    WHOLE_NUMBER,
    NUMBER,
    TRUE,
    FALSE,
    NULL,
    END,
    INVALID
  }

  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String UNESCAPED = "\"\\/\b\f\n\r\t";

  private final String text;
  private final BitSet objectAtDepth = new BitSet();
  private Token last = Token.KEY;
  private int depth;
  private int valueStart;
  private int start;
  private int end;
  private int at;
  private boolean escaped;

  public JsonScanner(String text) {
    this.text = text;
  }

  /** Whether the text is exactly one JSON value. */
  public static boolean isWellFormed(String text) {
    JsonScanner scanner = new JsonScanner(text);
    Token token;
    do {
      token = scanner.next();
    } while (token != Token.END && token != Token.INVALID);
    return token == Token.END;
  }

  /** Hands well-formed text to a sink, piece by piece. */
  public static void replay(String wellFormed, JsonSink sink) {
    JsonScanner scanner = new JsonScanner(wellFormed);
    for (Token token = scanner.next(); token != Token.END; token = scanner.next()) {
      switch (token) {
        case START_OBJECT -> sink.startObject();
        case END_OBJECT -> sink.endObject();
        case START_ARRAY -> sink.startArray();
        case END_ARRAY -> sink.endArray();
        case KEY -> sink.key(scanner.string());
        case STRING -> sink.string(scanner.string());
        case WHOLE_NUMBER, NUMBER -> replayNumber(scanner.number(), token, sink);
        case TRUE, FALSE -> sink.bool(token == Token.TRUE);
        case NULL -> sink.nullValue();
        case END, INVALID -> throw new IllegalArgumentException("The JSON is not well formed");
      }
    }
  }

  private static void replayNumber(String text, Token token, JsonSink sink) {
    BigDecimal number;
    try {
      number = new BigDecimal(text);
    } catch (NumberFormatException exponentPastAnInt) {
      sink.string(text);
      return;
    }
    if (token == Token.WHOLE_NUMBER && number.unscaledValue().bitLength() < Long.SIZE) {
      sink.number(number.longValue());
    } else {
      sink.number(number);
    }
  }

  public Token next() {
    skipSpace();
    last =
        switch (last) {
          case KEY -> value();
          case START_OBJECT -> take('}') ? close(Token.END_OBJECT) : key();
          case START_ARRAY -> take(']') ? close(Token.END_ARRAY) : value();
          case END, INVALID -> last;
          default -> afterValue();
        };
    return last;
  }

  /** How many characters have been read. */
  int position() {
    return at;
  }

  /** The current number, as written. */
  public String number() {
    return text.substring(start, end);
  }

  /** The current key or string, without its quotes and escapes. */
  public String string() {
    if (!escaped) {
      return text.substring(start, end);
    }
    StringBuilder string = new StringBuilder(end - start);
    int from = start;
    while (from < end) {
      if (text.charAt(from) != '\\') {
        string.append(text.charAt(from++));
      } else if (text.charAt(from + 1) == 'u') {
        string.append((char) HexFormat.fromHexDigits(text, from + 2, from + 6));
        from += 6;
      } else {
        string.append(UNESCAPED.charAt(ESCAPES.indexOf(text.charAt(from + 1))));
        from += 2;
      }
    }
    return string.toString();
  }

  /** Whether the current key or string is this one. */
  public boolean is(String string) {
    return escaped
        ? string().equals(string)
        : end - start == string.length() && text.startsWith(string, start);
  }

  /** The current whole number, if it fits. */
  public long longValue() {
    return Long.parseLong(text, start, end, 10);
  }

  /** Moves to the end of the value that starts here, and gives its text. */
  public String wholeValue() {
    int from = valueStart;
    int outside = last == Token.START_OBJECT || last == Token.START_ARRAY ? depth - 1 : depth;
    while (depth > outside && last != Token.INVALID) {
      next();
    }
    return text.substring(from, at);
  }

  private Token afterValue() {
    if (depth == 0) {
      return at == text.length() ? Token.END : Token.INVALID;
    }
    boolean inObject = objectAtDepth.get(depth);
    if (take(',')) {
      skipSpace();
      return inObject ? key() : value();
    }
    if (take(inObject ? '}' : ']')) {
      return close(inObject ? Token.END_OBJECT : Token.END_ARRAY);
    }
    return Token.INVALID;
  }

  private Token close(Token token) {
    depth--;
    return token;
  }

  private Token key() {
    if (!take('"') || !restOfString()) {
      return Token.INVALID;
    }
    skipSpace();
    return take(':') ? Token.KEY : Token.INVALID;
  }

  private Token value() {
    valueStart = at;
    int first = peek();
    return switch (first) {
      case '{', '[' -> {
        at++;
        objectAtDepth.set(++depth, first == '{');
        yield first == '{' ? Token.START_OBJECT : Token.START_ARRAY;
      }
      case '"' -> take('"') && restOfString() ? Token.STRING : Token.INVALID;
      case 't' -> word("true", Token.TRUE);
      case 'f' -> word("false", Token.FALSE);
      case 'n' -> word("null", Token.NULL);
      default -> scanNumber();
    };
  }

  private Token word(String word, Token token) {
    if (!text.startsWith(word, at)) {
      return Token.INVALID;
    }
    at += word.length();
    return token;
  }

  private Token scanNumber() {
    start = at;
    take('-');
    if (!take('0') && !digits()) {
      return Token.INVALID;
    }
    int endOfWhole = at;
    if (take('.') && !digits()) {
      return Token.INVALID;
    }
    if (take('e') || take('E')) {
      if (!take('+')) {
        take('-');
      }
      if (!digits()) {
        return Token.INVALID;
      }
    }
    end = at;
    return end == endOfWhole ? Token.WHOLE_NUMBER : Token.NUMBER;
  }

  private boolean digits() {
    int first = at;
    while (peek() >= '0' && peek() <= '9') {
      at++;
    }
    return at > first;
  }

  private boolean restOfString() {
    start = at;
    escaped = false;
    for (int next = peek(); next >= ' '; next = peek()) {
      at++;
      if (next == '"') {
        end = at - 1;
        return true;
      }
      if (next == '\\' && !restOfEscape()) {
        return false;
      }
    }
    return false;
  }

  private boolean restOfEscape() {
    escaped = true;
    if (take('u')) {
      int stop = at + 4;
      while (at < stop && HexFormat.isHexDigit(peek())) {
        at++;
      }
      return at == stop;
    }
    if (ESCAPES.indexOf(peek()) < 0) {
      return false;
    }
    at++;
    return true;
  }

  private void skipSpace() {
    for (int next = peek(); next == ' ' || next == '\n' || next == '\r' || next == '\t'; ) {
      at++;
      next = peek();
    }
  }

  private boolean take(char expected) {
    if (peek() != expected) {
      return false;
    }
    at++;
    return true;
  }

  private int peek() {
    return at < text.length() ? text.charAt(at) : -1;
  }
}
