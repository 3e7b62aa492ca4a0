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
 */
public record NamedParameter(
    String name,
    Parameter.Form form,
    Place place,
    Argument argument,
    boolean hasEntry,
    boolean inSql,
    boolean droppable) {

  public boolean optional() {
    return droppable || argument.optional() || (!inSql && argument.defaultValue() == null);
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
