package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.infer.Casts;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Parameters;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What is known of a built-in function by its name alone.
 *
 * @param arguments the usual type of each argument, the last repeating; ANY if there is none
 */
public record FunctionSignature(Content result, Nulls nulls, List<Kind> arguments) {
  /**
   * Reads lines of {@code result nulls (arguments): names}. A line that starts with a space goes on
   * with more names.
   */
  static Map<String, FunctionSignature> table(String text) {
    Map<String, FunctionSignature> table = new HashMap<>();
    for (String line : text.replace("\n ", " ").lines().toList()) {
      int colon = line.indexOf(':');
      List<String> words = words(line.substring(0, colon).replace('(', ' ').replace(')', ' '));
      FunctionSignature signature =
          new FunctionSignature(
              result(words.get(0)),
              Nulls.valueOf(words.get(1).toUpperCase(Locale.ROOT)),
              words.subList(2, words.size()).stream().map(FunctionSignature::kind).toList());
      words(line.substring(colon + 1)).forEach(name -> table.put(name, signature));
    }
    return Map.copyOf(table);
  }

  static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }

  void hint(List<Value> values, Parameters parameters) {
    for (int i = 0; i < values.size() && !arguments.isEmpty(); i++) {
      Kind kind = arguments.get(Math.min(i, arguments.size() - 1));
      if (kind != Kind.ANY) {
        parameters.hint(values.get(i), Type.of(kind));
      }
    }
  }

  private static Content result(String word) {
    return switch (word) {
      case "any" -> Content.UNKNOWN;
      case "extracted" -> Content.FROM_JSON;
      case "scalar" -> Casts.SCALAR;
      case "clock" -> Casts.SCALAR.in(Content.Form.REAL_TIME);
      case "array" -> Casts.ARRAY;
      case "small" -> Content.of(Type.FLOAT).sized(Content.Size.SMALL);
      default -> Content.of(Type.of(kind(word)));
    };
  }

  private static Kind kind(String word) {
    return Kind.valueOf(word.toUpperCase(Locale.ROOT));
  }
}
