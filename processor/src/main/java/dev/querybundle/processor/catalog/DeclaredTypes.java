package dev.querybundle.processor.catalog;

import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Maps the type names of SQLite columns to the format's types. */
public final class DeclaredTypes {
  private static final Pattern SIZE = Pattern.compile("\\(\\+?\\d+(?:,\\+?(\\d{1,3}))?\\)");

  /** A full-text table's column, which keeps a value of any type as it is given. */
  public static final SqlType FULL_TEXT = new SqlType(Type.STRING, "", true);

  private DeclaredTypes() {}

  /** The type of a column that is declared so; null if the name says too little. */
  public static @Nullable SqlType of(String declared) {
    String text = declared.toLowerCase(Locale.ROOT);
    int open = text.indexOf('(');
    String name = (open < 0 ? text : text.substring(0, open)).strip();
    Type type =
        switch (name) {
          case "bool", "boolean" -> Type.BOOLEAN;
          case "date" -> Type.DATE;
          case "time" -> Type.TIME;
          case "datetime", "timestamp" -> Type.TIMESTAMP;
          case "timestamptz" -> Type.INSTANT;
          case "decimal", "numeric" -> open < 0 ? Type.DECIMAL : decimal(text.substring(open));
          case "uuid" -> Type.UUID;
          case "json", "jsonb" -> Type.JSON;
          default -> byAffinity(name);
        };
    return type == null ? null : new SqlType(type, declared, isText(type.kind()));
  }

  /** A type that no column declares, named for its kind. */
  public static SqlType of(Type type) {
    return new SqlType(type, type.kind().key(), isText(type.kind()));
  }

  /** What a CAST to this name converts to; null for numeric affinity, or for no name. */
  public static @Nullable Type byAffinity(String declared) {
    String name = declared.toLowerCase(Locale.ROOT);
    if (name.contains("int")) {
      return Type.INTEGER;
    }
    if (name.contains("char") || name.contains("clob") || name.contains("text")) {
      return Type.STRING;
    }
    if (name.contains("blob")) {
      return Type.BLOB;
    }
    boolean real = name.contains("real") || name.contains("floa") || name.contains("doub");
    return real ? Type.FLOAT : null;
  }

  private static Type decimal(String size) {
    Matcher match = SIZE.matcher(size.replaceAll("\\s", ""));
    if (!match.matches()) {
      return Type.DECIMAL;
    }
    return Type.decimal(match.group(1) == null ? 0 : Integer.parseInt(match.group(1)));
  }

  private static boolean isText(Kind kind) {
    return !kind.isNumber() && kind != Kind.BOOLEAN && kind != Kind.BLOB;
  }
}
