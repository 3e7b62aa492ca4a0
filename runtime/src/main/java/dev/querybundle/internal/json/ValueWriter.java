package dev.querybundle.internal.json;

import dev.querybundle.internal.check.ValueText;
import dev.querybundle.internal.jsontext.JsonSink;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a Java value of one of the format's types as JSON. */
final class ValueWriter {
  private ValueWriter() {}

  /** The text of a {@code json} value must be well formed. */
  static void write(Type type, @Nullable Object value, JsonSink sink) {
    Type item = type.item();
    if (value == null) {
      sink.nullValue();
    } else if (value instanceof String text) {
      if (type.kind() == Kind.JSON) {
        sink.json(text);
      } else {
        sink.string(text);
      }
    } else if (value instanceof Long || value instanceof Integer) {
      sink.number(((Number) value).longValue());
    } else if (value instanceof Double number) {
      writeFloat(type.kind(), number, sink);
    } else if (value instanceof BigDecimal number) {
      sink.number(number);
    } else if (value instanceof Boolean truth) {
      sink.bool(truth);
    } else if (value instanceof byte[] bytes) {
      sink.startArray();
      for (byte each : bytes) {
        sink.number(Byte.toUnsignedLong(each));
      }
      sink.endArray();
    } else if (value instanceof List<?> items) {
      sink.startArray();
      items.forEach(each -> write(item == null ? type : item, each, sink));
      sink.endArray();
    } else {
      sink.string(ValueText.of(value));
    }
  }

  /**
   * JSON has no infinity or NaN. An untyped column gives null, as JankenSQLHub does; a {@code
   * float} column may have promised no null, so it gives the word, as PostgreSQL's {@code to_json}
   * does.
   */
  static void writeFloat(Kind kind, double value, JsonSink sink) {
    if (Double.isFinite(value)) {
      sink.number(value);
    } else if (kind == Kind.FLOAT) {
      sink.string(Double.toString(value));
    } else {
      sink.nullValue();
    }
  }
}
