package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Directive;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A data step, at the line of the script that declares it. */
record DeclaredStep(String name, MigrationSource script, Place place) {
  // Each is a method of the generated Schema.Steps, and a line of one method that names them all.
  private static final int MOST = 2000;

  /** The steps of all scripts in order, without those that are reported as wrong. */
  static List<DeclaredStep> in(List<MigrationSource> scripts, Dialect dialect, Report report) {
    Map<String, DeclaredStep> steps = new LinkedHashMap<>();
    for (MigrationSource script : scripts) {
      for (DeclaredStep step : in(script, dialect, report)) {
        // Names that differ only in case or punctuation could become one Java method.
        String key = step.name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
        DeclaredStep first = steps.putIfAbsent(key, step);
        if (first != null) {
          report.add(
              Message.MIGRATION_FILE,
              step.place,
              "the step \""
                  + first.name
                  + "\" is declared at "
                  + first.place
                  + "; rename this one");
        } else if (steps.size() == MOST + 1) {
          report.add(Message.LIMIT, step.place, "the number of data steps", String.valueOf(MOST));
        }
      }
      SourceFile down = script.down;
      if (down != null) {
        for (Directive directive :
            directives(Sections.of(down.text(), dialect).undo().text(), dialect)) {
          report.add(
              Message.MIGRATION_FILE,
              down.at(directive.start()),
              "a down script cannot have a data step; write the change in SQL");
        }
      }
    }
    return List.copyOf(steps.values());
  }

  private static List<Directive> directives(String script, Dialect dialect) {
    return Directive.in(script, dialect).stream()
        .filter(directive -> !LockAllowance.is(directive.comment()))
        .toList();
  }

  private static List<DeclaredStep> in(MigrationSource script, Dialect dialect, Report report) {
    SourceFile file = script.up;
    String text = Sections.of(file.text(), dialect).up().text();
    List<Directive> directives = directives(text, dialect);
    List<ScriptStatement> statements =
        directives.isEmpty() ? List.of() : ScriptStatement.split(text, dialect);
    List<DeclaredStep> steps = new ArrayList<>();
    for (Directive directive : directives) {
      int at = directive.start();
      if (directive.step().isEmpty()) {
        report.add(
            Message.MIGRATION_FILE,
            file.at(at),
            "this does not declare a data step; write \"-- querybundle:step NAME\", where NAME is a"
                + " letter and then letters, digits, _ or -; or, for vet, \"-- querybundle:allow lock\"");
      } else if (statements.stream()
          .anyMatch(each -> each.start() < at && at < each.start() + each.sql().length())) {
        report.add(
            Message.MIGRATION_FILE,
            file.at(at),
            "a data step cannot run inside a statement; end the statement before it with ;");
      } else {
        steps.add(new DeclaredStep(directive.step().get(), script, file.at(at)));
      }
    }
    return steps;
  }
}
