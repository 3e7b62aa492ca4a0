package dev.querybundle.internal.document;

import dev.querybundle.Dialect;
import dev.querybundle.Interval;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.internal.jsontext.JsonScanner.Token;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonCursor;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON in one pass, and holds it to its shape. Each object, list and map has its own reader.
 */
public final class DocumentReader implements JsonCursor {
  /** JSON that does not have its shape. The message never quotes a value. */
  public static final class Mismatch extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Mismatch(String message) {
      super(message);
    }
  }

  private final JsonScanner scanner;
  private final List<Column> members;

  /** The database that built the JSON; null for an application's record. */
  private final @Nullable Dialect builder;

  private final @Nullable DocumentReader parent;
  private final boolean[] seen;
  private Column current;
  private Token token = Token.NULL;
  private int index = -1;

  private DocumentReader(
      JsonScanner scanner,
      List<Column> members,
      @Nullable Dialect builder,
      @Nullable DocumentReader parent) {
    this.scanner = scanner;
    this.members = members;
    this.builder = builder;
    this.parent = parent;
    this.seen = new boolean[members.size()];
    this.current = members.get(0);
  }

  /** Reads a column's whole text, or throws {@link Mismatch}. */
  public static <T> T read(
      String text, Column column, @Nullable Dialect dialect, Function<JsonCursor, T> reader) {
    DocumentReader root = new DocumentReader(new JsonScanner(text), List.of(column), dialect, null);
    root.advance();
    T value = reader.apply(root);
    if (root.advance() != Token.END) {
      throw root.mismatch("is not well formed");
    }
    return value;
  }

  /** The type of the value that it stands on. */
  public Type type() {
    return current.type();
  }

  @Override
  public <T> T get(Class<T> type) {
    try {
      Object value = DocumentValues.read(scanner, token, type(), builder);
      if (type == Integer.class) {
        return type.cast(Scalars.exactInt((Long) value));
      }
      return type.cast(
          type == Duration.class && value instanceof Interval interval
              ? Scalars.durationOf(interval)
              : value);
    } catch (InvalidValueException e) {
      throw mismatch("is typed " + type().kind().key() + " but holds " + e.description());
    }
  }

  @Override
  public <T> T object(Function<JsonCursor, T> reader) {
    return reader.apply(enter(Token.START_OBJECT));
  }

  @Override
  public int nextMember() {
    while (advance() == Token.KEY) {
      boolean known = findKey();
      advance();
      if (!known) {
        scanner.wholeValue();
      } else if (!isNull()) {
        seen[index] = true;
        return index;
      }
    }
    for (int i = 0; i < seen.length; i++) {
      current = members.get(i);
      if (!seen[i] && !current.nullable()) {
        throw mismatch("is missing");
      }
    }
    return -1;
  }

  /** Keys mostly come in the members' order, so the search starts after the last one found. */
  private boolean findKey() {
    for (int tried = 0; tried < seen.length; tried++) {
      index = index + 1 == seen.length ? 0 : index + 1;
      if (scanner.is(members.get(index).name())) {
        current = members.get(index);
        return true;
      }
    }
    return false;
  }

  @Override
  public <T> List<T> list(Function<JsonCursor, T> item) {
    if (token == Token.NULL && type().isBuiltList()) {
      return List.of();
    }
    DocumentReader items = enter(Token.START_ARRAY);
    List<T> list = new ArrayList<>();
    while (items.advance() != Token.END_ARRAY) {
      list.add(items.isNull() ? null : item.apply(items));
    }
    return Collections.unmodifiableList(list);
  }

  @Override
  public <T> Map<String, T> map(Function<JsonCursor, T> item) {
    DocumentReader items = enter(Token.START_OBJECT);
    Map<String, T> map = new LinkedHashMap<>();
    while (items.advance() == Token.KEY) {
      String key = items.scanner.string();
      items.advance();
      map.put(key, items.isNull() ? null : item.apply(items));
    }
    return Collections.unmodifiableMap(map);
  }

  private DocumentReader enter(Token start) {
    Type type = type();
    JsonShape shape = type.shape();
    List<Column> inner =
        shape != null
            ? shape.members()
            : List.of(
                new Column("", Objects.requireNonNull(type.item()), type.itemsNullable(), false));
    Dialect innerBuilder = type.kind() == Kind.JSON ? null : builder;
    // What has passed through a subquery is only text to SQLite, which then quotes it.
    boolean quoted = token == Token.STRING && innerBuilder == Dialect.SQLITE;
    JsonScanner source = quoted ? new JsonScanner(scanner.string()) : scanner;
    if ((quoted ? source.next() : token) != start) {
      throw mismatch(start == Token.START_ARRAY ? "is not an array" : "is not an object");
    }
    return new DocumentReader(source, inner, innerBuilder, this);
  }

  /** Whether the value is a null that its type allows; one that it does not allow is thrown. */
  private boolean isNull() {
    Kind kind = type().kind();
    boolean quotedNull =
        token == Token.STRING
            && builder == Dialect.SQLITE
            && (kind.isNumber() || kind == Kind.BLOB)
            && scanner.is("NULL");
    if ((token != Token.NULL && !quotedNull) || type().isBuiltList()) {
      return false;
    }
    // A JSON column that is never null may still hold JSON's null.
    if (!current.nullable() && kind != Kind.JSON) {
      throw mismatch("is null");
    }
    return current.nullable();
  }

  private Token advance() {
    token = scanner.next();
    if (token == Token.INVALID) {
      throw new Mismatch("the JSON is not well formed");
    }
    return token;
  }

  private Mismatch mismatch(String problem) {
    String path = "";
    for (DocumentReader level = this; level.parent != null; level = level.parent) {
      path = (level.current.name().isEmpty() ? "[*]" : "." + level.current.name()) + path;
    }
    return new Mismatch("the JSON at $" + path + " " + problem);
  }
}
