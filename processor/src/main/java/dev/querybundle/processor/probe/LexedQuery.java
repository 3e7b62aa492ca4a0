package dev.querybundle.processor.probe;

import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Edition;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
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
    return of(definition, settings, false, report);
  }

  /** The query that reads one page of this one. */
  public LexedQuery page(Report report) {
    for (String name : Definition.PAGING) {
      if (signature.byName().containsKey(name)) {
        report.add(
            Message.BAD_PAGE,
            signature.get(name).place(),
            "brings its own parameter \"" + name + "\"; rename this one");
      }
    }
    Report warnedAlready = new Report();
    LexedQuery page = of(definition.withPaging(), settings, true, warnedAlready);
    warnedAlready.problems().stream()
        .filter(problem -> problem.message().isError())
        .forEach(report::add);
    return page;
  }

  private static LexedQuery of(
      Definition definition, Settings settings, boolean page, Report report) {
    List<Part.Slot> inFragments = Template.onlyInFragments(definition.sql(), settings);
    Set<String> defaulted =
        new HashSet<>(names(definition, argument -> argument.defaultValue() != null));
    Set<String> droppable = new HashSet<>(names(definition, Argument::optional));
    if (settings.edition().fragmentsMakeOptional()) {
      inFragments.forEach(slot -> droppable.add(slot.name()));
      droppable.removeAll(names(definition, Argument::required));
    }
    droppable.removeAll(defaulted);
    // A flag drops its fragment by its value, whatever its default.
    inFragments.stream().filter(Part.Slot::flag).forEach(flag -> droppable.add(flag.name()));
    List<Template> templates = new ArrayList<>();
    definition
        .sql()
        .forEach(
            (dialect, sql) ->
                templates.add(
                    page
                        ? Template.ofPage(
                            sql, dialect, settings, droppable, defaulted, report.part())
                        : Template.of(
                            sql, dialect, settings, droppable, defaulted, report.part())));
    return new LexedQuery(
        definition,
        templates,
        QuerySignature.of(definition, templates, droppable, report),
        settings);
  }

  /** The qualified names of its nesting that are no aliases in its SQL. */
  public List<String> qualifiedNames(Definition.Level level) {
    return level
        .qualifiedNames()
        .filter(
            name ->
                templates.stream()
                    .flatMap(template -> template.statements().stream())
                    .flatMap(statement -> Part.flatten(statement).stream())
                    .noneMatch(
                        part ->
                            part instanceof Part.Plain plain
                                && plain.token().content().equalsIgnoreCase(name)))
        .toList();
  }

  public Edition edition() {
    return settings.edition();
  }

  /** No more than is needed, so that an earlier release's saved analysis still answers. */
  Probe.Detail detail() {
    return edition().infersMore()
        ? Probe.Detail.FULL
        : settings.interfaceName() != null || !qualifiedNames(definition.shape()).isEmpty()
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
