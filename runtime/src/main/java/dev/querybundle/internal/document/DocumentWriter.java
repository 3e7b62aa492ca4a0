package dev.querybundle.internal.document;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.check.ValueText;
import dev.querybundle.internal.jsontext.JsonOutput;
import dev.querybundle.internal.jsontext.PlainTree;
import dev.querybundle.internal.jsontext.Utf8;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonShape;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes an application's record as JSON. */
public final class DocumentWriter {
  private DocumentWriter() {}

  /**
   * The text of a record, which is given as an array of its components' stored values.
   *
   * @throws QueryException 2020 for a value that could not be read back
   */
  public static String textOf(Column whole, @Nullable Object[] components) {
    JsonOutput out = new JsonOutput();
    write(whole, "$", components, out);
    return out.text();
  }

  private static void write(Column column, String name, @Nullable Object value, JsonOutput out) {
    JsonShape shape = column.type().shape();
    if (value == null) {
      require(column.nullable(), name, "not null");
      out.nullValue();
    } else if (shape == null) {
      writeSingle(name, value, out);
    } else if (value instanceof List<?> items) {
      out.startArray();
      for (Object item : items) {
        write(shape.members().get(0), name, item, out);
      }
      out.endArray();
    } else if (value instanceof Map<?, ?> map) {
      out.startObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        require(entry.getKey() instanceof String key && Utf8.canEncode(key), name, "keyed by text");
        out.key(String.valueOf(entry.getKey()));
        write(shape.members().get(0), name, entry.getValue(), out);
      }
      out.endObject();
    } else {
      writeObject(shape.members(), (Object[]) value, out);
    }
  }

  /** A null is left out, so that a record on the right of {@code @>} asks only for what it has. */
  private static void writeObject(List<Column> members, @Nullable Object[] values, JsonOutput out) {
    out.startObject();
    for (int i = 0; i < values.length; i++) {
      Column member = members.get(i);
      if (values[i] != null || !member.nullable()) {
        out.key(member.name());
        write(member, member.name(), values[i], out);
      }
    }
    out.endObject();
  }

  private static void writeSingle(String name, Object value, JsonOutput out) {
    if (value instanceof Double number) {
      require(Double.isFinite(number), name, "a finite number");
      out.number(number);
    } else if (value instanceof Number || value instanceof Boolean) {
      PlainTree.write(value, out);
    } else if (value instanceof byte[] bytes) {
      out.startArray();
      for (byte each : bytes) {
        out.number(Byte.toUnsignedLong(each));
      }
      out.endArray();
    } else {
      String text = ValueText.of(value);
      require(Utf8.canEncode(text), name, "text without a lone surrogate");
      out.string(text);
    }
  }

  private static void require(boolean holds, String name, String expected) {
    if (!holds) {
      throw new QueryException(
          ErrorCode.PARAMETER_TYPE_MISMATCH,
          "the component " + name + " of a JSON parameter must be " + expected,
          Map.of("expected", expected),
          null);
    }
  }
}
