package dev.querybundle.processor.read;

import dev.querybundle.processor.report.Place;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code args}.
 *
 * @param branches the {@code enumif}, in the order in which it is tried
 * @param required whether it says {@code "optional": false}
 * @param phrases the SQL for each of {@code allowed}, where {@code enum} is an object
 */
public record Argument(
    Json.Text name,
    String description,
    Json.@Nullable Text type,
    Json.@Nullable Text itemType,
    @Nullable Range range,
    Json.@Nullable Text pattern,
    List<Json> allowed,
    List<Branch> branches,
    boolean nullable,
    boolean optional,
    boolean required,
    @Nullable Json defaultValue,
    List<Json.Text> phrases,
    boolean secret) {

  /** Inclusive bounds; null is an open end. */
  public record Range(Place place, @Nullable BigDecimal min, @Nullable BigDecimal max) {}

  /** The values that are allowed when another parameter matches a key. */
  public record Branch(Json.Text other, String key, List<Json> allowed) {}

  /** An entry that says nothing. */
  public static Argument blank(Json.Text name) {
    return new Argument(
        name, "", null, null, null, null, List.of(), List.of(), false, false, false, null,
        List.of(), false);
  }

  /** Every value that {@code enum} or some branch of {@code enumif} allows. */
  public List<Json> choices() {
    return Stream.concat(
            allowed.stream(), branches.stream().flatMap(branch -> branch.allowed().stream()))
        .toList();
  }
}
