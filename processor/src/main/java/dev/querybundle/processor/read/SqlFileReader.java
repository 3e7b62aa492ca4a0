package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file of named queries in SQL as the JSON document that says the same. */
final class SqlFileReader {
  static final Pattern NAME_LINE = Pattern.compile("(?m)^\\h*(?:--|/\\*)\\h*name\\h*:");

  private static final Pattern HEADER =
      Pattern.compile("\\h*([^\\s():]+)\\h*(?:\\(([^()]*)\\))?\\h*(:\\w+)?\\h*(?:\\*/)?\\h*");
  private static final Pattern LIKE_A_HEADER =
      Pattern.compile("\\W*(\\w+)(\\W+)\\w+\\h*(?:\\(.*\\))?(?:\\h+:\\w*)?\\W*");

  /** sqlc's commands, and the {@code expect} that each stands for. */
  private static final Map<String, String> COMMANDS =
      new TreeMap<>(
          Map.of(
              ":one",
              "one",
              ":batchone",
              "one",
              ":many",
              "list",
              ":batchmany",
              "list",
              ":exec",
              "none",
              ":execrows",
              "none",
              ":execresult",
              "none",
              ":execlastid",
              "none",
              ":batchexec",
              "none",
              ":copyfrom",
              "none"));

  private final SourceFile file;
  private final Dialect dialect;
  private final Report report;

  private SqlFileReader(SourceFile file, Dialect dialect, Report report) {
    this.file = file;
    this.dialect = dialect;
    this.report = report;
  }

  static Json.Members read(SourceFile file, List<Dialect> dialects, Report report) {
    // A text for several databases keeps to what SQLite can read.
    return new SqlFileReader(
            file, dialects.contains(Dialect.SQLITE) ? Dialect.SQLITE : dialects.get(0), report)
        .document();
  }

  private Json.Members document() {
    List<List<Token>> sections = new ArrayList<>(List.of(new ArrayList<>()));
    for (Token token : tokens()) {
      if (token.kind() == Token.Kind.COMMENT
          && NAME_LINE.matcher(token.text()).lookingAt()
          && startsLine(token)) {
        sections.add(new ArrayList<>());
      }
      sections.get(sections.size() - 1).add(token);
    }
    List<Token> top = sections.get(0);
    List<Json.Member> members =
        new ArrayList<>(new CommentKeys(file, SettingsReader.KEYS, report).read(top).members());
    refuseUnnamed(
        significant(top),
        "this belongs to no query; put a line such as -- name: get_user above it");
    sections.stream().skip(1).forEach(section -> query(section).ifPresent(members::add));
    return new Json.Members(file.at(0), members);
  }

  /** All but white space. The bracket of a placeholder starts no quoted name. */
  private List<Token> tokens() {
    String text = file.text();
    Lexer lexer = new Lexer(text, dialect);
    List<Token> tokens = new ArrayList<>();
    for (int at = 0; at < text.length(); ) {
      boolean placeholder =
          text.charAt(at) == '[' && at > 0 && ":#~?$".indexOf(text.charAt(at - 1)) >= 0;
      Token token = placeholder ? new Token(Token.Kind.SYMBOL, "[", at) : lexer.at(at);
      if (token.kind() != Token.Kind.SPACE) {
        tokens.add(token);
      }
      at = token.end();
    }
    return tokens;
  }

  private boolean startsLine(Token token) {
    String text = file.text();
    return text.substring(text.lastIndexOf('\n', token.start()) + 1, token.start())
        .matches("[\\h\\uFEFF]*");
  }

  private Optional<Json.Member> query(List<Token> section) {
    Token line = section.get(0);
    Matcher header =
        HEADER.matcher(line.text()).region(line.text().indexOf(':') + 1, line.text().length());
    if (!header.matches() || header.group(1).startsWith("$")) {
      refuse(
          line.start(),
          "a query starts like -- name: get_user, -- name: rename(id, name) or -- name: GetUser :one");
      return Optional.empty();
    }
    Json.Text name = new Json.Text(file.at(line.start() + header.start(1)), header.group(1));
    List<Token> rest = section.subList(1, section.size());
    List<Token> comments = rest.stream().takeWhile(Token::isBlank).toList();
    Tokens sql = significant(rest);
    CommentKeys keys = new CommentKeys(file, DefinitionReader.KEYS, report.about(name.value()));
    CommentKeys.Found found = keys.read(comments);
    rest.subList(comments.size(), rest.size()).forEach(keys::refuseKey);
    refuseMisspeltName(rest, sql);
    if (header.group(3) != null) {
      sql = firstStatement(sql);
    }

    JsonDraft definition = new JsonDraft(name.place(), found.members());
    if (!found.prose().isBlank()) {
      definition.suggest(new Json.Text(name.place(), found.prose()), "description");
    }
    if (header.group(3) != null) {
      command(new Json.Text(file.at(line.start() + header.start(3)), header.group(3)), definition);
    }
    List<Json.Text> order =
        header.group(2) == null
            ? List.of()
            : Pattern.compile("[^,\\s@:]+")
                .matcher(line.text())
                .region(header.start(2), header.end(2))
                .results()
                .map(each -> new Json.Text(file.at(line.start() + each.start()), each.group()))
                .toList();
    if (sql.size() > 0 && definition.has("query")) {
      refuse(sql.offset(0), "this query has SQL in \"query\" too; keep one");
    }
    Json.Sql query = new ForeignPlaceholders(file, sql, definition).respell(order, name.place());
    if (sql.size() > 0 || !(definition.has("query") || definition.has("file"))) {
      definition.suggest(query, "query");
    } else if (!order.isEmpty()) {
      refuse(
          name.place().offset(),
          "names in brackets are for SQL that stands below them; give the order in \"args\"");
    }
    return Optional.of(new Json.Member(name, definition.toJson()));
  }

  private void command(Json.Text command, JsonDraft definition) {
    String expect = COMMANDS.get(command.value());
    if (expect == null) {
      report.add(
          Message.UNKNOWN_REFERENCE,
          command.place(),
          "command",
          command.value(),
          Suggestion.hint(command.value(), COMMANDS.keySet()));
    } else {
      definition.suggest(new Json.Text(command.place(), expect), "expect");
    }
  }

  /**
   * A query may have several statements, so one whose name line is misspelt would run with the one
   * before.
   */
  private void refuseMisspeltName(List<Token> tokens, Tokens sql) {
    for (Token token : tokens) {
      if (token.kind() == Token.Kind.COMMENT
          && token.start() < sql.end()
          && isLikeAHeader(token.text())
          && sql.at(sql.indexAt(token.start()) - 1, ";")) {
        refuse(
            token.start(),
            "if a query starts here, write -- name: at the start of the line; if not, reword the comment");
        return;
      }
    }
  }

  private static boolean isLikeAHeader(String comment) {
    Matcher line = LIKE_A_HEADER.matcher(comment);
    return COMMANDS.containsKey(comment.replaceFirst("(?s).*\\h(:\\w+)\\W*", "$1"))
        || (line.matches()
            && (line.group(1).equalsIgnoreCase("name")
                || (line.group(2).contains(":")
                    && Suggestion.nearest(line.group(1), List.of("name")).isPresent())));
  }

  /** sqlc names one statement, and passes over those that have no name. */
  private Tokens firstStatement(Tokens sql) {
    List<ScriptStatement> statements = ScriptStatement.split(sql.text(), dialect);
    if (statements.size() < 2) {
      return sql;
    }
    int second = sql.indexAt(sql.offset(0) + statements.get(1).start());
    String why =
        "sqlc would leave out this second statement; give it a name of its own, or remove the command to run both";
    if (sql.startWith("CREATE|ALTER|DROP")) {
      refuse(sql.offset(second), why);
    } else {
      refuseUnnamed(sql.from(second), why);
    }
    return sql.slice(0, second);
  }

  /**
   * sqlc's users may keep tables' definitions among their queries. Anything else was meant to run.
   */
  private void refuseUnnamed(Tokens sql, String why) {
    ScriptStatement.split(sql.text(), dialect).stream()
        .filter(
            statement ->
                !Tokens.of(statement.sql(), dialect, 0, 1).startWith("CREATE|ALTER|COMMENT"))
        .findFirst()
        .ifPresent(statement -> refuse(sql.offset(0) + statement.start(), why));
  }

  private Tokens significant(List<Token> tokens) {
    return new Tokens(
        file.text(), dialect, tokens.stream().filter(token -> !token.isBlank()).toList());
  }

  private void refuse(int offset, String why) {
    report.add(Message.MALFORMED_SQL_FILE, file.at(offset), why);
  }
}
