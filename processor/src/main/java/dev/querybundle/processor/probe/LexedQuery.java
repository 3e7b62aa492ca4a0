package dev.querybundle.processor.probe;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Edition;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A query whose SQL has been lexed, and whose placeholders have been matched with {@code args}.
 *
 * @param templates one for each dialect
 */
public record LexedQuery(
    Definition definition, List<Template> templates, QuerySignature signature, Settings settings) {
  /** Lexes each dialect's SQL. After an error, the result is not fit to use. */
  public static LexedQuery of(Definition definition, Settings settings, Report report) {
    Set<String> defaulted = names(definition, argument -> argument.defaultValue() != null);
    Set<String> droppable = new HashSet<>(names(definition, Argument::optional));
    if (settings.edition().fragmentsMakeOptional()) {
      droppable.addAll(Template.onlyInFragments(definition.sql(), settings));
      droppable.removeAll(names(definition, Argument::required));
    }
    droppable.removeAll(defaulted);
    List<Template> templates = new ArrayList<>();
    definition
        .sql()
        .forEach(
            (dialect, sql) ->
                templates.add(
                    Template.of(sql, dialect, settings, droppable, defaulted, report.part())));
    return new LexedQuery(
        definition,
        templates,
        QuerySignature.of(definition, templates, droppable, report),
        settings);
  }

  public Edition edition() {
    return settings.edition();
  }

  /** No more than is needed, so that an earlier release's saved analysis still answers. */
  Probe.Detail detail() {
    return edition().infersMore()
        ? Probe.Detail.FULL
        : settings.interfaceName() != null || definition.shape().wholeTables().findAny().isPresent()
            ? Probe.Detail.SHAPE
            : Probe.Detail.BASIC;
  }

  /** The parameters that are declared nullable. */
  public Set<String> declaredNullable() {
    Set<String> all = new HashSet<>(definition.signature().nullable());
    all.addAll(names(definition, Argument::nullable));
    return all;
  }

  /** Whether all its variants are known at build time, and the bundle wants them checked. */
  public boolean isCheckable() {
    return definition.checked() && !signature.hasOpenIdentifier();
  }

  private static Set<String> names(Definition definition, Predicate<Argument> test) {
    return definition.args().values().stream()
        .filter(test)
        .map(argument -> argument.name().value())
        .collect(Collectors.toSet());
  }
}
