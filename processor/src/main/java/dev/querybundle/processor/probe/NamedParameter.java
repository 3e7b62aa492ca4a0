package dev.querybundle.processor.probe;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.TypeSpelling;
import dev.querybundle.processor.report.Place;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import java.util.List;
import java.util.Optional;

/**
 * A parameter as the SQL and {@code args} name it, before its type is known.
 *
 * @param place its entry in {@code args}, else its first use
 * @param hasEntry whether {@code args} has an entry for it; if not, {@code argument} is blank
 * @param inSql false if only an {@code enumif} reads it
 * @param droppable whether leaving it out drops SQL
 * @param fieldNames those of the values of each item, if it is a list of rows
 */
public record NamedParameter(
    String name,
    Parameter.Form form,
    Place place,
    Argument argument,
    boolean hasEntry,
    boolean inSql,
    boolean droppable,
    boolean flag,
    List<String> fieldNames) {

  public boolean optional() {
    return (droppable && argument.defaultValue() == null && !argument.required())
        || argument.optional()
        || (!inSql && argument.defaultValue() == null);
  }

  /** For a list of rows, a list of each of their values. */
  public List<NamedParameter> fields() {
    return fieldNames.stream()
        .map(field -> name + "." + field)
        .map(
            each ->
                new NamedParameter(
                    each,
                    Parameter.Form.LIST,
                    place,
                    Argument.blank(new Json.Text(place, each)),
                    false,
                    true,
                    false,
                    false,
                    List.of()))
        .toList();
  }

  /** The SQL that is sent for one of its {@link #words}. */
  String sqlOf(String word) {
    return argument.phrases().isEmpty()
        ? word
        : argument.phrases().get(words().indexOf(word)).value();
  }

  /** The declared type of its value, or of its items. */
  public Optional<Json.Text> declaredType() {
    return Optional.ofNullable(
        form == Parameter.Form.VALUE
            ? argument.type()
            : form == Parameter.Form.LIST ? argument.itemType() : null);
  }

  /** Whether it is an identifier that may be any word. */
  public boolean isOpenIdentifier() {
    return form.isIdentifier() && argument.allowed().isEmpty() && argument.branches().isEmpty();
  }

  /** The distinct allowed values, as text. */
  public List<String> words() {
    return words(argument.choices());
  }

  static List<String> words(List<Json> values) {
    return values.stream().map(value -> value.plain().asText()).distinct().toList();
  }

  /**
   * The user's own types are not told to the engine, so that the command line, which cannot see
   * them, saves the same analysis as the build.
   */
  Probe.Input asInput(boolean nullable, boolean itemsPresent) {
    Kind declared =
        declaredType()
            .map(type -> TypeSpelling.parse(type.value()))
            .filter(spelling -> !spelling.array())
            .flatMap(TypeSpelling::kind)
            .filter(kind -> kind != Kind.ANY)
            .orElse(null);
    return new Probe.Input(
        name,
        declared,
        nullable,
        form == Parameter.Form.LIST,
        itemsPresent
            || declaredType()
                .map(type -> TypeSpelling.parse(type.value()))
                .filter(type -> type.array() && !type.itemsNullable())
                .isPresent());
  }
}
