package dev.querybundle.internal.jsontext;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON held in the JDK's own classes: null, {@code Boolean}, {@code String}, {@code Long}, {@code
 * BigInteger} for a larger whole number, {@code BigDecimal} for one written with a fraction or an
 * exponent, {@code List} and {@code Map}.
 */
public final class PlainTree {
  /** A value that writes itself, in a tree that is built to be written. */
  public interface Part {
    void writeTo(JsonSink sink);
  }

  private PlainTree() {}

  public static String textOf(@Nullable Object tree) {
    JsonOutput output = new JsonOutput();
    write(tree, output);
    return output.text();
  }

  public static void write(@Nullable Object tree, JsonSink sink) {
    if (tree == null) {
      sink.nullValue();
    } else if (tree instanceof String string) {
      sink.string(string);
    } else if (tree instanceof Boolean truth) {
      sink.bool(truth);
    } else if (tree instanceof Long || tree instanceof Integer) {
      sink.number(((Number) tree).longValue());
    } else if (tree instanceof BigInteger whole) {
      sink.number(new BigDecimal(whole));
    } else if (tree instanceof BigDecimal decimal) {
      sink.number(decimal);
    } else if (tree instanceof Double number) {
      sink.number(BigDecimal.valueOf(number));
    } else if (tree instanceof List<?> array) {
      sink.startArray();
      array.forEach(item -> write(item, sink));
      sink.endArray();
    } else if (tree instanceof Map<?, ?> object) {
      sink.startObject();
      for (Map.Entry<?, ?> member : object.entrySet()) {
        sink.key((String) member.getKey());
        write(member.getValue(), sink);
      }
      sink.endObject();
    } else {
      ((Part) tree).writeTo(sink);
    }
  }
}
