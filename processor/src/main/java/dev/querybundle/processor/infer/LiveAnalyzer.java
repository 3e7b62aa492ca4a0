package dev.querybundle.processor.infer;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Parser;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.processor.syntax.TooDeepException;
import dev.querybundle.spi.Effect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Checks probes on a real database, and infers the types and nullability that it does not report.
 */
public final class LiveAnalyzer implements Analyzer {
  /** A parameter's type can settle another's, so a statement is walked again, up to this often. */
  private static final int MOST_WALKS = 8;

  private final Checker engine;
  private final List<DeclaredFunction> functions;
  private final Map<Probe.Detail, Schema> loaded = new EnumMap<>(Probe.Detail.class);

  /** Takes over the engine, which it closes. */
  public LiveAnalyzer(Checker engine, List<DeclaredFunction> functions) {
    this.engine = engine;
    this.functions = List.copyOf(functions);
  }

  @Override
  public Analysis analyze(Probe probe) {
    Answer answer = new Answer(probe);
    Checker.Verdict verdict = engine.check(probe, answer::add);
    List<Finding> findings = new ArrayList<>(verdict.findings());
    findings.addAll(answer.findings);
    findings.addAll(answer.parameters.findings());
    if (Finding.anyError(verdict.findings()) || answer.effects.size() < probe.statements().size()) {
      return Analysis.refused(List.copyOf(findings));
    }
    boolean expanded =
        answer.stars.isEmpty() || labelsWith(probe, answer.stars).equals(answer.labels);
    List<Analysis.Star> stars = expanded ? List.copyOf(answer.stars) : List.of();
    boolean positionsHold = expanded && answer.positionsHold;
    List<Analysis.Decimals> decimals = List.copyOf(answer.decimals);
    if (!mayRewriteDivisions(probe, answer, stars, positionsHold)) {
      for (int i = 0; i < decimals.size(); i++) {
        for (int offset : decimals.get(i).divisions()) {
          findings.add(
              Finding.of(Message.WHOLE_DIVISION, i, offset, "/", "name the column with AS"));
        }
      }
      decimals =
          decimals.stream()
              .map(each -> new Analysis.Decimals(each.stores(), List.of(), each.onlyStored()))
              .toList();
    }
    return new Analysis(
        List.copyOf(findings),
        answer.columns,
        answer.parameters.uses(verdict.parameterTypes(), probe.detail()),
        List.copyOf(answer.effects),
        stars,
        positionsHold,
        decimals,
        answer.rows(),
        answer.plainWrite);
  }

  /**
   * A column with no alias is labelled with its text, so its division changes only where nothing
   * goes by that label.
   */
  private boolean mayRewriteDivisions(
      Probe probe, Answer answer, List<Analysis.Star> stars, boolean positionsHold) {
    List<Analysis.Star> edits = new ArrayList<>(stars);
    for (int i = 0; i < answer.decimals.size(); i++) {
      for (int offset : answer.decimals.get(i).divisions()) {
        edits.add(new Analysis.Star(i, offset, offset + 1, Analysis.Decimals.REAL_DIVISION));
      }
    }
    List<List<String>> labels =
        edits.size() == stars.size() ? answer.labels : labelsWith(probe, edits);
    return labels.equals(answer.labels) || (positionsHold && !labels.isEmpty());
  }

  /** Each statement's labels once these parts are replaced; none if the engine then refuses it. */
  private List<List<String>> labelsWith(Probe probe, List<Analysis.Star> edits) {
    List<StringBuilder> texts = probe.statements().stream().map(StringBuilder::new).toList();
    edits.stream()
        .sorted(Comparator.comparingInt(Analysis.Star::start).reversed())
        .forEach(
            edit ->
                texts
                    .get(edit.statement())
                    .replace(edit.start(), edit.end(), " " + edit.columns() + " "));
    List<String> statements = texts.stream().map(StringBuilder::toString).toList();
    List<List<String>> labels = new ArrayList<>();
    Checker.Verdict verdict =
        engine.check(
            new Probe(probe.query(), statements, probe.parameters(), null),
            accepted -> labels.add(accepted.columnNames()));
    return Finding.anyError(verdict.findings()) ? List.of() : labels;
  }

  @Override
  public List<Relation> relations() {
    return engine.catalog().relations();
  }

  @Override
  public void close() {
    engine.close();
  }

  /** What the statements of one probe have shown so far. */
  private final class Answer {
    final Probe probe;
    final Parameters parameters;
    final List<Finding> findings = new ArrayList<>();
    final List<Effect> effects = new ArrayList<>();
    final List<Analysis.Star> stars = new ArrayList<>();
    final List<Analysis.Decimals> decimals = new ArrayList<>();
    final List<List<String>> labels = new ArrayList<>();
    final List<Analysis.RowCount> counts = new ArrayList<>();
    List<Analysis.Output> columns = List.of();
    boolean positionsHold;
    boolean plainWrite;

    Answer(Probe probe) {
      this.probe = probe;
      this.parameters = new Parameters(probe.parameters(), engine.dialect());
    }

    void add(Checker.Accepted accepted) {
      try {
        infer(accepted);
      } catch (TooDeepException e) {
        findings.add(
            Finding.of(
                Message.LIMIT,
                accepted.statement(),
                e.offset(),
                "the statement's nesting",
                String.valueOf(e.getMessage())));
      }
    }

    private void infer(Checker.Accepted accepted) {
      String sql = probe.statements().get(accepted.statement());
      Stmt parsed = Parser.parse(sql, engine.dialect(), probe.detail() == Probe.Detail.FULL);
      Schema schema = schema(accepted.catalog(), probe);
      parameters.begin(accepted, sql);
      Inference inference;
      Shape shape;
      int walks = 0;
      do {
        inference = new Inference(schema, parameters, accepted.statement(), 0);
        shape = inference.walk(parsed);
      } while (++walks < MOST_WALKS && parameters.settle());
      if (parsed instanceof Stmt.Command command) {
        shape = Results.ofCommand(command, accepted, engine.dialect());
      }
      findings.addAll(inference.findings);
      stars.addAll(inference.stars.values());
      if (inference.sqlite()) {
        decimals.add(inference.decimals.result(parameters));
      }
      labels.add(accepted.columnNames());
      effects.add(effect(parsed, inference));
      plainWrite =
          probe.detail() == Probe.Detail.FULL
              && effect(parsed, inference) == Effect.WRITE
              && inference.writesInOnePlace();
      columns = List.copyOf(Results.of(shape, accepted, probe, engine.dialect()));
      positionsHold = shape.stable();
      counts.add(
          inference.uncountable || !shape.uniqueness().isSingle()
              ? Analysis.RowCount.ANY
              : shape.neverEmpty() ? Analysis.RowCount.ONE : Analysis.RowCount.AT_MOST_ONE);
    }

    Analysis.RowCount rows() {
      if (probe.detail() == Probe.Detail.BASIC) {
        return Analysis.RowCount.ANY;
      }
      if (!columns.isEmpty()) {
        return counts.get(counts.size() - 1);
      }
      // The runtime adds up what all the writes affect.
      return Collections.frequency(effects, Effect.WRITE) == 1
          ? counts.get(effects.indexOf(Effect.WRITE))
          : Analysis.RowCount.ANY;
    }
  }

  private Schema schema(Catalog catalog, Probe probe) {
    Probe.Detail detail = probe.detail();
    Schema fresh = new Schema(engine.dialect(), catalog, functions, detail);
    fresh.describesJson = probe.describesJson();
    return catalog.equals(engine.catalog()) && !probe.describesJson()
        ? loaded.computeIfAbsent(detail, unused -> fresh)
        : fresh;
  }

  private static Effect effect(Stmt statement, Inference inference) {
    return statement.writes()
        ? Effect.WRITE
        : statement instanceof Stmt.Command ? Effect.COMMAND : inference.effect();
  }
}
