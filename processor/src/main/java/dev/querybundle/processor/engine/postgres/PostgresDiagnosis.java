package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Message;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a server error into a build message with a remedy. A rejection that is not recognised, as
 * in another language, is passed on in the server's own words.
 */
final class PostgresDiagnosis {
  private static final Pattern NO_COLUMN =
      Pattern.compile(
          "column (?:\"(?<name>.+?)\"|(?<owner>[^\" ]+)\\.(?<member>.+?))"
              + "(?: of relation \"(?<table>.+?)\")? does not exist");
  private static final Pattern NO_TABLE =
      Pattern.compile("(?:relation|table|view) \"(.+?)\" does not exist");
  private static final Pattern NO_ALIAS =
      Pattern.compile("missing FROM-clause entry for table \"(.+?)\"");
  private static final Pattern AMBIGUOUS =
      Pattern.compile("column reference \"(.+?)\" is ambiguous");
  private static final Pattern NO_FUNCTION =
      Pattern.compile("(?:function|procedure) ((?:[^(]*\\.)?([^(]+)\\(.*?\\)) does not exist");
  private static final Pattern NO_LABEL =
      Pattern.compile("invalid input value for enum (.+?): \"(.*)\"", Pattern.DOTALL);
  private static final Pattern HINTED = Pattern.compile("perhaps .*?\"([^\"]*\\.)?([^\"]+)\"");

  private final ProbeStatement command;
  private final Tokens tokens;
  private final ServerException rejection;
  private final PostgresCatalog catalog;

  PostgresDiagnosis(ProbeStatement command, ServerException rejection, PostgresCatalog catalog) {
    this.command = command;
    this.tokens = command.tokens();
    this.rejection = rejection;
    this.catalog = catalog;
  }

  Finding finding() {
    return match(NO_COLUMN)
        .map(this::noColumn)
        .or(() -> match(NO_TABLE).map(found -> noTable(found.group(1))))
        .or(() -> match(NO_ALIAS).map(found -> noAlias(found.group(1))))
        .or(() -> match(NO_FUNCTION).map(found -> noFunction(found.group(1), found.group(2))))
        .or(() -> match(AMBIGUOUS).map(found -> ambiguous(found.group(1))))
        .orElseGet(this::inServersWords);
  }

  private Optional<Matcher> match(Pattern pattern) {
    return Optional.of(pattern.matcher(rejection.text())).filter(Matcher::lookingAt);
  }

  private Finding noColumn(Matcher found) {
    String name = found.group(found.group("name") == null ? "member" : "name");
    List<Relation> tables =
        tablesCalled(found.group(found.group("table") == null ? "owner" : "table"));
    List<String> known = new ArrayList<>();
    Matcher hinted = HINTED.matcher(rejection.hint());
    boolean serverHasHint = hinted.lookingAt();
    tables.forEach(table -> table.columns().forEach(column -> known.add(column.name())));
    // A column of that name may exist, but out of scope.
    boolean outOfScope = known.removeIf(name::equals);
    Optional<String> renamed = Suggestion.nearest(name, listedNames(name));
    String remedy;
    if (serverHasHint
        && !hinted.group(2).equals(name)
        && Suggestion.nearest(name, known).isEmpty()) {
      remedy = Finding.didYouMean(hinted.group(2));
    } else if (renamed.isPresent() && (outOfScope || Suggestion.nearest(name, known).isEmpty())) {
      remedy = Finding.didYouMean(renamed.get());
    } else if (serverHasHint && hinted.group(2).equals(name) && !outOfScope) {
      remedy = "check the names in the list after its alias";
    } else {
      remedy =
          outOfScope
              ? "it cannot be seen from this part of the statement"
              : Suggestion.hint(name, known);
    }
    String where = tables.size() == 1 && !outOfScope ? " in " + tables.get(0).qualifiedName() : "";
    return at(name, Message.NO_COLUMN, name, where, remedy);
  }

  /** The other names that stand alone in brackets, as those of an alias's list of columns do. */
  private List<String> listedNames(String besides) {
    return IntStream.range(0, tokens.size())
        .filter(i -> tokens.at(i - 1, "(|,") && tokens.at(i + 1, ")|,") && tokens.opening(i) > 0)
        .mapToObj(tokens::name)
        .filter(each -> !each.isEmpty() && !each.equals(besides))
        .toList();
  }

  /** The tables that the statement names: all, or those with this name or alias. */
  private List<Relation> tablesCalled(@Nullable String called) {
    Set<Relation> tables = new LinkedHashSet<>();
    for (int i = 0; i < tokens.size(); i++) {
      int first = tokens.at(i - 1, ".") ? i - 2 : i;
      String alias = tokens.name(tokens.skip(i + 1, "AS"));
      if (tokens.at(first - 1, "FROM|JOIN|INTO|UPDATE|USING|ONLY|TABLE|ON|,")
          && (called == null || called.equals(tokens.name(i)) || called.equals(alias))) {
        catalog
            .relation(first < i ? tokens.name(first) : null, tokens.name(i))
            .ifPresent(tables::add);
      }
    }
    return List.copyOf(tables);
  }

  private Finding noTable(String name) {
    String bare = name.substring(name.lastIndexOf('.') + 1);
    List<String> known = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.at(i + 1, "AS", "(") && !tokens.name(i).equals(name)) {
        known.add(tokens.name(i));
      }
    }
    catalog.relations().forEach(relation -> known.add(relation.qualifiedName()));
    String remedy =
        catalog.relations().stream()
            .filter(relation -> relation.name().equals(bare))
            .findFirst()
            .map(elsewhere -> Finding.didYouMean(elsewhere.qualifiedName()))
            .orElseGet(() -> Suggestion.hint(name, known));
    return at(bare, Message.NO_TABLE, name, remedy);
  }

  private Finding noAlias(String name) {
    List<String> known = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {

      if (tokens.at(i, "FROM|JOIN|UPDATE")) {
        known.addAll(List.of(tokens.name(i + 1), tokens.name(tokens.skip(i + 2, "AS"))));
      }
    }
    known.removeAll(List.of("", name));
    String remedy =
        Suggestion.nearest(name, known).map(Finding::didYouMean).orElse("add it to FROM");
    return at(name, Message.NO_TABLE, name, remedy);
  }

  private Finding noFunction(String signature, String name) {
    String remedy =
        catalog.routines(name).isEmpty()
            ? Suggestion.nearest(name, catalog.functionNames())
                .map(Finding::didYouMean)
                .orElse("check the spelling, or create it or its extension in the schema")
            : "check the number of arguments, or cast them to the types that it takes";
    return at(name, Message.NO_FUNCTION, signature, remedy);
  }

  private Finding ambiguous(String name) {
    return at(name, Message.AMBIGUOUS_COLUMN, name);
  }

  private Finding inServersWords() {
    int offset =
        rejection.offset() >= 0 ? Math.min(rejection.offset(), tokens.end()) : likelyPlace();
    String text = rejection.text();
    if (rejection.state().startsWith("54")) {
      return command.finding(Message.LIMIT, offset, "the statement", "PostgreSQL (" + text + ")");
    }
    if (rejection.state().equals("57014") && text.contains("timeout")) {
      return command.finding(
          Message.LIMIT, offset, "the time to check the statement", Sandbox.MOST_SECONDS + " s");
    }
    if (rejection.state().equals("42601")) {
      // The server quotes what it was sent, which is not always what the user wrote.
      String own =
          offset == tokens.end() && text.startsWith("syntax error")
              ? "syntax error at end of input"
              : text.replaceFirst("at or near \"\\$\\d+\"", "at a parameter");
      return command.finding(Message.SYNTAX, offset, own);
    }
    return command.finding(Message.ENGINE_REFUSES, offset, "PostgreSQL", text, remedy());
  }

  private String remedy() {
    Matcher label = NO_LABEL.matcher(rejection.text());
    if (label.matches()) {
      List<String> labels = catalog.labelsOf(label.group(1));
      return Suggestion.nearest(label.group(2), labels)
          .map(near -> "did you mean '" + near + "'?")
          .orElseGet(() -> Suggestion.hint(label.group(2), labels));
    }
    // A constant that its type cannot read is at fault itself, whatever the parameters are.
    boolean constant = rejection.state().startsWith("22") && rejection.offset() >= 0;
    if (rejection.isAboutTypes() && !constant && !command.uses().isEmpty()) {
      return "add a cast, or declare a parameter's type in \"args\"";
    }
    if (rejection.state().equals("25001")) {
      return "make it a query of its own, since several statements run as one transaction";
    }
    if (rejection.text().contains("ON CONFLICT specification")) {
      return "name the columns of a unique index, or add one to the schema";
    }
    return rejection.hint().isEmpty() ? "correct the SQL" : rejection.hint();
  }

  /** The planner gives no position. */
  private int likelyPlace() {
    int conflict = rejection.text().contains("ON CONFLICT") ? tokens.find("ON", "CONFLICT") : -1;
    return tokens.offset(conflict);
  }

  /** A finding at this name; the server points at the start of a qualified one, or nowhere. */
  private Finding at(String name, Message message, String... arguments) {
    int offset = Math.max(0, rejection.offset());
    for (int i = tokens.indexAt(offset); i < tokens.size(); i++) {
      if (tokens.name(i).equals(name)) {
        return command.finding(message, tokens.get(i).start(), arguments);
      }
    }
    return command.finding(message, offset, arguments);
  }
}
