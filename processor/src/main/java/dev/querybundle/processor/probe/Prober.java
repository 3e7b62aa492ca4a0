package dev.querybundle.processor.probe;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the variants of one query on each database, and reports each distinct finding once. */
public final class Prober {
  private static final int MOST_FULLY_COMBINED = 256;

  /**
   * A variant that is to be checked.
   *
   * @param shares whether it drops a fragment some of whose parameters are given. A query may never
   *     be called so, and a saved analysis may lack it, so a fault in it does not fail the build
   */
  private record Candidate(Dialect dialect, Variant variant, String circumstance, boolean shares) {
    Answer answered(Probe probe, Analysis analysis) {
      return new Answer(dialect, variant, circumstance, probe, analysis);
    }
  }

  private record Placed(Message message, List<String> arguments, Place place) {}

  private final String query;
  private final QuerySignature signature;
  private final Map<Dialect, Analyzer> analyzers;
  private final Report report;
  private final Probe.Detail detail;
  private final boolean describesJson;
  private final List<Candidate> candidates = new ArrayList<>();
  private Set<String> withoutNullItems = Set.of();

  private Prober(LexedQuery lexed, Map<Dialect, Analyzer> analyzers, Report report) {
    this.query = lexed.definition().name().value();
    this.signature = lexed.signature();
    this.analyzers = analyzers;
    this.report = report;
    this.detail = lexed.detail();
    this.describesJson = lexed.definition().shape().jsonColumns().findAny().isPresent();
  }

  /** Expands a query into its variants. Only {@link #checkSyntax} does without the analyzers. */
  public static Prober of(LexedQuery lexed, Map<Dialect, Analyzer> analyzers, Report report) {
    Prober prober = new Prober(lexed, analyzers, report);
    List<Map<String, List<String>>> combinations = prober.identifiers(lexed.definition().name());
    for (Template template : lexed.templates()) {
      prober.addVariants(template, combinations, lexed.templates().size() > 1);
    }
    return prober;
  }

  private List<Map<String, List<String>>> identifiers(Json.Text name) {
    IdentifierChoices choices = new IdentifierChoices(signature);
    Optional<List<Map<String, List<String>>>> all = choices.all();
    if (all.isEmpty()) {
      report.add(Message.MANY_COMBINATIONS, name.place(), String.valueOf(IdentifierChoices.MOST));
    }
    List<Map<String, List<String>>> combinations = all.orElseGet(choices::eachWordOnce);
    if (combinations.isEmpty()) {
      report.add(
          Message.BAD_CONSTRAINT,
          name.place(),
          "enumif",
          query,
          "allows no combination of identifiers; add a branch that can match");
    }
    return combinations;
  }

  private void addVariants(
      Template template, List<Map<String, List<String>>> combinations, boolean nameDialect) {
    List<Set<String>> sets = FragmentChoices.of(template);
    List<Set<String>> extremes = List.of(sets.get(0), sets.get(sets.size() - 1));
    boolean few = (long) combinations.size() * sets.size() <= MOST_FULLY_COMBINED;
    List<Set<String>> all =
        Stream.concat(sets.stream(), FragmentChoices.sharing(template).stream()).toList();
    Set<List<String>> seen = new HashSet<>();
    for (int i = 0; i < combinations.size(); i++) {
      for (Set<String> given : few || i == 0 ? all : extremes) {
        Variant variant = new Variant(template, signature, combinations.get(i), given);
        if (seen.add(variant.statements())) {
          List<String> choices = variant.choices(sets.size() > 1);
          String circumstance =
              (nameDialect ? "on " + template.dialect().key() + " " : "")
                  + (choices.isEmpty() ? "" : "with " + String.join(" and ", choices));
          candidates.add(
              new Candidate(
                  template.dialect(), variant, circumstance.strip(), !sets.contains(given)));
        }
      }
    }
  }

  /** From now on, takes these array parameters to hold no null. */
  public void assumeNoNullItems(Set<String> arrays) {
    withoutNullItems = arrays;
  }

  /** Checks the SQLite variants for syntax errors alone. */
  public void checkSyntax(Function<List<String>, List<Finding>> sqliteSyntax) {
    List<Answer> answers = new ArrayList<>();
    for (Candidate candidate : candidates) {
      if (candidate.dialect() == Dialect.SQLITE && !candidate.shares()) {
        List<Finding> certain =
            sqliteSyntax.apply(candidate.variant().statements()).stream()
                .filter(finding -> !followsOpenIdentifier(finding, candidate.variant()))
                .toList();
        Probe unbound = new Probe(query, candidate.variant().statements(), List.of(), null);
        answers.add(candidate.answered(unbound, Analysis.refused(certain)));
      }
    }
    reportFindings(answers);
  }

  /** An open identifier may be a keyword, so only an error before it holds for every word. */
  private boolean followsOpenIdentifier(Finding finding, Variant variant) {
    return variant.partsIn(finding.statement(), 0, Math.max(finding.offset(), 0) + 1).stream()
        .anyMatch(
            part ->
                part instanceof Part.Slot slot && signature.get(slot.name()).isOpenIdentifier());
  }

  /**
   * Analyses every variant of a query that has no open identifier; empty if any is refused.
   *
   * @param nullable the parameters that may be null
   */
  public Optional<List<Answer>> ask(Set<String> nullable) {
    return ask(nullable, variant -> null);
  }

  /**
   * Asks again, as if the rows in which one column is null were left out.
   *
   * @param labels what each of the earlier answers calls that column
   */
  public Optional<List<Answer>> askWherePresent(Set<String> nullable, List<String> labels) {
    return ask(nullable, labels::get);
  }

  private Optional<List<Answer>> ask(
      Set<String> nullable, IntFunction<@Nullable String> assumedPresent) {
    List<Answer> answers = new ArrayList<>();
    List<Answer> unfit = new ArrayList<>();
    for (Iterator<Candidate> each = candidates.iterator(); each.hasNext(); ) {
      Candidate candidate = each.next();
      List<Probe.Input> inputs =
          candidate.variant().boundNames().stream()
              .map(
                  name ->
                      signature
                          .get(name)
                          .asInput(nullable.contains(name), withoutNullItems.contains(name)))
              .toList();
      Probe probe =
          new Probe(
              query,
              candidate.variant().statements(),
              inputs,
              assumedPresent.apply(answers.size()),
              detail,
              describesJson);
      Answer answer =
          candidate.answered(
              probe, Objects.requireNonNull(analyzers.get(candidate.dialect())).analyze(probe));
      if (candidate.shares() && answer.analysis().isRefused() && probe.assumedPresent() == null) {
        each.remove();
        unfit.add(answer);
      } else {
        answers.add(answer);
      }
    }
    reportFindings(answers);
    if (answers.stream().anyMatch(answer -> answer.analysis().isRefused())) {
      return Optional.empty();
    }
    unfit.forEach(this::warnOfCall);
    return Optional.of(answers);
  }

  private void warnOfCall(Answer answer) {
    answer.analysis().findings().stream()
        .filter(
            finding -> finding.message().isError() && finding.message() != Message.STALE_ANALYSIS)
        .findFirst()
        .ifPresent(
            finding ->
                report.add(
                    Message.UNFIT_FRAGMENTS,
                    answer.variant().placeOf(finding.statement(), finding.offset()),
                    answer.circumstance(),
                    finding.message().format(finding.arguments())));
  }

  private void reportFindings(List<Answer> answers) {
    Map<Placed, List<Answer>> found = new LinkedHashMap<>();
    for (Answer answer : answers) {
      for (Finding finding : answer.analysis().findings()) {
        Place place = answer.variant().placeOf(finding.statement(), finding.offset());
        found
            .computeIfAbsent(
                new Placed(finding.message(), finding.arguments(), place), key -> new ArrayList<>())
            .add(answer);
      }
    }
    found.forEach(
        (finding, where) -> {
          // The last variant of a run of fragments has the fewest, which shows best what is to
          // blame.
          String only =
              where.size() >= answers.size()
                  ? ""
                  : " (" + where.get(where.size() - 1).circumstance() + ")";
          report.add(
              new Problem(
                  finding.message(),
                  finding.place(),
                  query,
                  finding.message().format(finding.arguments()) + only));
        });
  }
}
