package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.StatementEnds;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.LookAlike;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Effect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A query's SQL for one dialect, as statements of tokens and placeholders.
 *
 * @param slots every placeholder, in the order of the text
 */
public record Template(Dialect dialect, List<List<Part>> statements, List<Part.Slot> slots) {
  private static final int MOST_HOLES = 1000;

  /**
   * Lexes and shapes a query's SQL. After an error, the result is not fit to use.
   *
   * @param optional the parameters that may be left out and have no default
   * @param defaulted those that have one
   */
  public static Template of(
      SqlText sql,
      Dialect dialect,
      Settings settings,
      Set<String> optional,
      Set<String> defaulted,
      Report report) {
    return of(
        PlaceholderLexer.lex(sql, dialect, settings, report),
        sql,
        dialect,
        optional,
        defaulted,
        report);
  }

  /** The same for the statement that reads one page of SQL that has no error. */
  public static Template ofPage(
      SqlText sql,
      Dialect dialect,
      Settings settings,
      Set<String> optional,
      Set<String> defaulted,
      Report report) {
    List<Part> parts =
        new PagedSelect(
                () -> PlaceholderLexer.lex(sql, dialect, settings, report),
                text ->
                    PlaceholderLexer.lex(
                        new SqlText(text, offset -> sql.placeOf(0)), dialect, settings, report),
                report)
            .derive();
    return of(parts, sql, dialect, optional, defaulted, report);
  }

  private static Template of(
      List<Part> lexed,
      SqlText sql,
      Dialect dialect,
      Set<String> optional,
      Set<String> defaulted,
      Report report) {
    List<Part> parts = Fragments.withoutCertainOnes(lexed, optional, defaulted);
    List<Part.Slot> slots = Part.slots(Part.flatten(parts));
    List<List<Part>> statements = split(parts, dialect);
    if (statements.isEmpty() && !report.hasErrors()) {
      report.add(Message.MISSING_SQL, sql.placeOf(0), "the SQL is empty");
    }
    // More would overflow a method of the generated class.
    if (slots.size() + statements.size() > MOST_HOLES) {
      report.add(
          Message.LIMIT,
          sql.placeOf(0),
          "the number of placeholders and statements",
          String.valueOf(MOST_HOLES));
      return new Template(dialect, List.of(), slots);
    }
    return new Template(
        dialect,
        statements.stream().map(statement -> shape(statement, optional, report)).toList(),
        slots);
  }

  /** The placeholders of the parameters that these texts use inside fragments and nowhere else. */
  public static List<Part.Slot> onlyInFragments(Map<Dialect, SqlText> texts, Settings settings) {
    List<Part.Slot> inside = new ArrayList<>();
    Set<String> outside = new HashSet<>();
    texts.forEach(
        (dialect, sql) -> {
          List<Part> parts = PlaceholderLexer.lex(sql, dialect, settings, new Report());
          Part.slots(parts).forEach(slot -> outside.add(slot.name()));
          inside.addAll(Part.slots(Part.flatten(parts)));
        });
    inside.removeIf(slot -> outside.contains(slot.name()));
    return inside;
  }

  private static List<Part> shape(List<Part> statement, Set<String> optional, Report report) {
    refuseTransactionControl(new Parts(statement), report);
    Report values = report.part();
    List<Part> shaped = new OptionalValues(optional, values).shape(statement);
    if (values.hasErrors()) {
      return shaped;
    }
    shaped = new Fragments(optional, report).shape(shaped);
    shaped = SetLists.shape(shaped);
    return Spacing.keepApart(new InLists(report).shape(shaped));
  }

  private static List<List<Part>> split(List<Part> parts, Dialect dialect) {
    StatementEnds ends = new StatementEnds(dialect);
    List<List<Part>> statements = new ArrayList<>();
    int start = 0;
    for (int at = 0; at <= parts.size(); at++) {
      if (at == parts.size() || (!parts.get(at).isBlank() && ends.endsAt(tokenOf(parts.get(at))))) {
        List<Part> statement = Parts.trim(parts.subList(start, at));
        if (!statement.stream().allMatch(Part::isBlank)) {
          statements.add(statement);
        }
        start = at + 1;
      }
    }
    return statements;
  }

  private static Token tokenOf(Part part) {
    return part instanceof Part.Plain plain
        ? plain.token()
        : new Token(Token.Kind.PARAMETER, "?", 0);
  }

  private static void refuseTransactionControl(Parts statement, Report report) {
    int first = statement.next(-1);
    if (statement.isAny(
            first, "BEGIN", "COMMIT", "ROLLBACK", "END", "ABORT", "SAVEPOINT", "RELEASE")
        || (statement.isAny(first, "START", "PREPARE")
            && statement.isAny(statement.next(first), "TRANSACTION"))) {
      Part word = statement.list().get(first);
      report.add(
          Message.TRANSACTION_CONTROL,
          word.origin().place(),
          tokenOf(word).text().toUpperCase(Locale.ROOT));
    }
  }

  /**
   * Reports the first character of each statement that only looks like a space or punctuation.
   *
   * @param isName whether the schema has a table or column that is spelt so, look-alike and all
   */
  public void refuseLookAlikes(Predicate<String> isName, Report report) {
    for (List<Part> statement : statements) {
      boolean alias = false;
      for (Part part : Part.flatten(statement)) {
        Optional<LookAlike> found = LookAlike.in(tokenOf(part), alias);
        if (found.isPresent() && !isName.test(tokenOf(part).text())) {
          report.add(
              Message.SYNTAX,
              part.origin().plus(found.get().index()).place(),
              found.get().problem());
          break;
        }
        alias = part.isBlank() ? alias : part.isAny("AS");
      }
    }
  }

  /** What each statement may do, as far as its words alone tell. */
  public List<Effect> apparentEffects() {
    return statements.stream().map(statement -> ApparentEffect.of(statement, dialect)).toList();
  }
}
