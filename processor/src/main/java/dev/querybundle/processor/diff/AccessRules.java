package dev.querybundle.processor.diff;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.schema.SchemaPart;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A PostgreSQL schema's statements about roles, privileges and tablespaces. A scratch database has
 * none of the user's roles and so keeps no trace of them; they are found in the text, and named.
 */
public final class AccessRules {
  private static final Pattern OWNERSHIP =
      Pattern.compile("(alter .* owner to|create schema.* authorization) .*");
  private static final Pattern RULE =
      Pattern.compile(
          "(grant|revoke|reassign|alter default privileges|security label"
              + "|(create|alter|drop) (role|user|group|database|subscription)"
              + "|(create|alter)\\b.* tablespace \\w+$).*");
  private static final Pattern RULE_IN_BLOCK =
      Pattern.compile("(?i)\\b(grant|revoke|create role)\\b");
  private static final int LONGEST_SHOWN = 200;

  /**
   * A statement.
   *
   * @param names its words, and the names that its objects were given later
   */
  private record Rule(List<String> words, Set<String> names, String shown) {}

  private final List<Rule> rules = new ArrayList<>();

  private AccessRules() {}

  public static AccessRules in(List<? extends SchemaPart> parts, Dialect dialect) {
    List<SourceFile> scripts = parts.stream().map(SchemaPart::file).toList();
    AccessRules found = new AccessRules();
    List<SourceFile> searched =
        switch (dialect) {
          case SQLITE -> List.of();
          case POSTGRESQL -> scripts;
        };
    searched.forEach(found::addAll);
    return found;
  }

  private void addAll(SourceFile script) {
    for (ScriptStatement statement : ScriptStatement.split(script.text(), Dialect.POSTGRESQL)) {
      List<String> words = words(statement.sql());
      String text = String.join(" ", words);
      if (RULE.matcher(text).matches()
          || OWNERSHIP.matcher(text).matches()
          || (words.get(0).equals("do") && RULE_IN_BLOCK.matcher(text).find())) {
        String shown = show(statement.sql(), words) + " (" + script.at(statement.start()) + ")";
        rules.add(new Rule(words, new HashSet<>(words), shown));
      } else if (text.matches("(?s)alter .* rename to .*")) {
        followRename(words);
      }
    }
  }

  private void followRename(List<String> words) {
    int afterName = words.contains("(") ? words.indexOf("(") : words.size() - 3;
    for (Rule rule : rules) {
      if (rule.names().contains(words.get(afterName - 1))) {
        rule.names().add(words.get(words.size() - 1));
      }
    }
  }

  private static List<String> words(String sql) {
    return Lexer.significant(sql, Dialect.POSTGRESQL).stream().map(Token::postgresName).toList();
  }

  /** On one line, and cut before any string, which may be a password. */
  private static String show(String sql, List<String> words) {
    String line =
        words.get(0).equals("do")
            ? "a DO block"
            : sql.replaceAll("\\s+", " ").replaceFirst("['$].*", "...");
    return line.length() > LONGEST_SHOWN ? line.substring(0, LONGEST_SHOWN) + "..." : line;
  }

  /** Each statement, with its place. */
  List<String> all() {
    return rules.stream().map(Rule::shown).toList();
  }

  /** Whether any says more than who owns an object, as each in pg_dump's output does. */
  public boolean goBeyondOwnership() {
    return rules.stream()
        .anyMatch(rule -> !OWNERSHIP.matcher(String.join(" ", rule.words())).matches());
  }

  /** Adds what is left to do to a migration from these rules' schema to the wanted one. */
  public DerivedMigration complete(DerivedMigration migration, AccessRules wanted) {
    // A wanted schema that says nothing of access, as a dump does not, asks for no change to it.
    AccessRules target = wanted.rules.isEmpty() ? this : wanted;
    return migration.leaving(
        missing(target, migration.up()), target.missing(this, migration.down()));
  }

  private List<String> missing(AccessRules target, String script) {
    Set<String> created = created(script);
    List<String> left = new ArrayList<>();
    for (Rule rule : target.rules) {
      boolean coversAll = Collections.indexOfSubList(rule.words(), List.of("on", "all")) >= 0;
      if (!has(rule)
          || (coversAll ? !created.isEmpty() : !Collections.disjoint(created, rule.names()))) {
        left.add("apply the roles and privileges of " + rule.shown());
      }
    }
    rules.stream()
        .filter(rule -> !target.has(rule))
        .forEach(rule -> left.add("undo " + rule.shown()));
    return left;
  }

  private boolean has(Rule other) {
    return rules.stream().anyMatch(rule -> rule.words().equals(other.words()));
  }

  /** The names of the objects that a script creates, which start with no privileges. */
  private static Set<String> created(String script) {
    Set<String> names = new HashSet<>();
    for (ScriptStatement statement : ScriptStatement.split(script, Dialect.POSTGRESQL)) {
      Tokens tokens = Tokens.of(statement.sql(), Dialect.POSTGRESQL);
      int kind =
          tokens.slice(0, 4).indexOf("TABLE|VIEW|SEQUENCE|FUNCTION|PROCEDURE|TYPE|DOMAIN|SCHEMA");
      if (tokens.startWith("CREATE") && kind >= 0) {
        names.add(tokens.name(tokens.nameEnd(kind + 1) - 1));
      }
    }
    return names;
  }
}
