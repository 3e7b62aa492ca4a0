package dev.querybundle.processor.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects problems, so that a build goes on after an error and shows them all. */
public final class Report {
  private static final int MOST_FOR_ONE_QUERY = 50;

  private final Set<Problem> problems = new LinkedHashSet<>();
  private final @Nullable Report parent;
  private final String subject;
  private boolean failed;
  private boolean pastLimit;

  public Report() {
    this(null, "");
  }

  private Report(@Nullable Report parent, String subject) {
    this.parent = parent;
    this.subject = subject;
  }

  /** A report on one query, whose problems also reach this one. */
  public Report about(String query) {
    return new Report(this, query);
  }

  /** A report whose problems reach this one, but which has errors only of its own. */
  public Report part() {
    return new Report(this, subject);
  }

  /** Reports a failure of the compiler itself, in place of its stack trace. */
  public void addBug(Place place, Throwable bug) {
    StackTraceElement[] trace = bug.getStackTrace();
    add(Message.INTERNAL, place, bug + (trace.length == 0 ? "" : " in " + trace[0]));
  }

  public void add(Message message, Place place, String... arguments) {
    add(new Problem(message, place, subject, message.format(List.of(arguments))));
  }

  public void add(Problem problem) {
    // What follows a query's limit comes of its being cut short, and a flood would hide the cause.
    if (failed && !subject.isEmpty() && (pastLimit || problems.size() >= MOST_FOR_ONE_QUERY)) {
      return;
    }
    problems.add(problem);
    pastLimit |= problem.message() == Message.LIMIT;
    failed |= problem.message().isError();
    if (parent != null) {
      parent.add(problem);
    }
  }

  public boolean hasErrors() {
    return failed;
  }

  /**
   * The distinct problems, by file and then by place. One in a snippet or in shared arguments comes
   * once, for the first query that met it.
   */
  public List<Problem> problems() {
    Map<Problem, Problem> distinct = new LinkedHashMap<>();
    for (Problem problem : problems) {
      distinct.putIfAbsent(
          new Problem(problem.message(), problem.place(), "", problem.text()), problem);
    }
    return distinct.values().stream()
        .sorted(
            Comparator.comparing((Problem problem) -> problem.place().file().name())
                .thenComparingInt(problem -> problem.place().offset()))
        .toList();
  }
}
