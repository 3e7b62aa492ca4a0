package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter.Form;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a query's text into tokens, placeholders and fragments, and includes named snippets. */
final class PlaceholderLexer {
  /**
   * The most characters of SQL in a query, snippets included: SQLite's own limit for a statement.
   */
  static final int LONGEST = 1_000_000;

  private static final int DEEPEST = 20;
  private static final Pattern FLAG =
      Pattern.compile("\\s*@([\\p{L}\\p{N}\\p{M}_]+)\\s*:(?![:\\[])");
  private static final String[] BEFORE_AN_OPERAND = {
    "SELECT",
    "DISTINCT",
    "FROM",
    "JOIN",
    "INTO",
    "UPDATE",
    "TABLE",
    "EXISTS",
    "SET",
    "WHERE",
    "AND",
    "OR",
    "ON",
    "BY",
    "AS",
    ",",
    "(",
    "."
  };

  /** What the texts of one query have used up so far. */
  private static final class Query {
    final Deque<String> openSnippets = new ArrayDeque<>();
    int length;
    int depth;
  }

  private final SqlText source;
  private final String sql;
  private final Dialect dialect;
  private final Lexer lexer;
  private final Settings settings;
  private final Report report;
  private final Query query;
  private int at;

  private PlaceholderLexer(
      SqlText source, Dialect dialect, Settings settings, Report report, Query query) {
    this.source = source;
    this.sql = source.text();
    this.dialect = dialect;
    this.lexer = new Lexer(sql, dialect);
    this.settings = settings;
    this.report = report;
    this.query = query;
  }

  static List<Part> lex(SqlText source, Dialect dialect, Settings settings, Report report) {
    return new PlaceholderLexer(source, dialect, settings, report, new Query()).all();
  }

  private List<Part> all() {
    boolean wasWithin = query.length <= LONGEST;
    query.length += sql.length() + 1;
    if (query.length > LONGEST) {
      if (wasWithin) {
        report.add(Message.LIMIT, source.placeOf(0), "the SQL", LONGEST + " characters");
      }
      return List.of();
    }
    rejectNonText();
    return parts(false);
  }

  /**
   * SQLite ends a statement at a NUL, and both drivers send a lone surrogate as a question mark.
   */
  private void rejectNonText() {
    for (int i = 0; i < sql.length(); i += Character.charCount(sql.codePointAt(i))) {
      if (sql.charAt(i) == '\0' || Character.getType(sql.codePointAt(i)) == Character.SURROGATE) {
        report.add(
            Message.WRONG_SHAPE, source.placeOf(i), "SQL", "text, with no NUL or lone surrogate");
        return;
      }
    }
  }

  /** Reads to the end of the text or, in a fragment, up to its closing bracket. */
  private List<Part> parts(boolean inFragment) {
    List<Part> parts = new ArrayList<>();
    int brackets = 0;
    while (at < sql.length() && !(inFragment && brackets == 0 && sql.charAt(at) == ']')) {
      Origin origin = new Origin(source, at);
      if (startsValue(at)) {
        String name = sql.substring(at + 1, nameEnd(at + 1));
        at += 1 + name.length();
        parts.add(new Part.Slot(Form.VALUE, name, origin));
      } else if (startsBracketed(at)) {
        bracketed(origin, parts);
      } else {
        Part.Plain plain = new Part.Plain(plainToken(parts), origin);
        brackets += plain.isAny("[") ? 1 : plain.isAny("]") ? -1 : 0;
        // A line comment would swallow whatever is joined on after it.
        if (!plain.token().text().startsWith("--")) {
          parts.add(plain);
        }
      }
    }
    return parts;
  }

  private void bracketed(Origin origin, List<Part> parts) {
    char sigil = sql.charAt(at);
    at += 2;
    if (sigil == '?') {
      nested(origin, () -> parts.add(fragment(origin)));
      return;
    }
    String name = sql.substring(at, nameEnd(at));
    at += name.length();
    if (name.isEmpty()) {
      report.add(
          Message.BAD_PLACEHOLDER,
          origin.place(),
          sigil + "[",
          sigil + "[name], with letters, digits and _ only");
    } else if (!sql.startsWith("]", at)) {
      report.add(Message.UNCLOSED, origin.place(), sigil + "[" + name, "] right after the name");
    } else if (sigil == '$') {
      at++;
      nested(origin, () -> splice(name, origin, parts));
    } else {
      at++;
      Form form = sigil == ':' ? Form.LIST : sigil == '#' ? Form.IDENTIFIER : Form.IDENTIFIERS;
      parts.add(
          new Part.Slot(
              form,
              name,
              origin,
              false,
              form == Form.LIST ? RowValues.namesBefore(parts) : List.of()));
    }
  }

  private void nested(Origin origin, Runnable read) {
    if (query.depth == DEEPEST) {
      report.add(
          Message.LIMIT,
          origin.place(),
          "the nesting of fragments and snippets",
          DEEPEST + " levels");
      at = sql.length();
      return;
    }
    query.depth++;
    read.run();
    query.depth--;
  }

  private Part fragment(Origin origin) {
    List<Part> body = new ArrayList<>();
    Matcher flag = FLAG.matcher(sql).region(at, sql.length());
    if (flag.lookingAt()) {
      body.add(
          new Part.Slot(
              Form.VALUE, flag.group(1), new Origin(source, flag.start(1) - 1), true, List.of()));
      at = flag.end();
    }
    body.addAll(Parts.trim(parts(true)));
    if (at == sql.length()) {
      report.add(Message.UNCLOSED, origin.place(), "the fragment ?[", "]");
    } else {
      at++;
    }
    return new Part.Fragment(List.of(), List.copyOf(body), origin);
  }

  private void splice(String name, Origin origin, List<Part> parts) {
    SqlText snippet = settings.snippets().getOrDefault(name, Map.of()).get(dialect);
    if (snippet == null) {
      report.add(
          Message.UNKNOWN_REFERENCE,
          origin.place(),
          "snippet of \"$sql\"",
          name,
          Suggestion.hint(name, settings.snippets().keySet()));
    } else if (query.openSnippets.contains(name)) {
      report.add(Message.CIRCULAR_SNIPPET, origin.place(), name);
    } else {
      query.openSnippets.push(name);
      if (!parts.isEmpty() && !parts.get(parts.size() - 1).isBlank()) {
        parts.add(Part.Plain.space(origin));
      }
      parts.addAll(
          Parts.trim(new PlaceholderLexer(snippet, dialect, settings, report, query).all()));
      if (at < sql.length() && " \n,)".indexOf(sql.charAt(at)) < 0) {
        parts.add(Part.Plain.space(origin));
      }
      query.openSnippets.pop();
    }
  }

  private Token plainToken(List<Part> before) {
    if (dialect == Dialect.SQLITE && sql.charAt(at) == '\uFEFF') {
      // SQLite takes a byte-order mark before a token for a space.
      return new Token(Token.Kind.SPACE, " ", at++);
    }
    Token token = upToPlaceholder(lexer.at(at));
    at = token.end();
    String text = token.text();
    if (token.kind() == Token.Kind.UNCLOSED
        || (text.startsWith("/*") && !text.substring(2).endsWith("*/"))) {
      boolean comment = text.startsWith("/*");
      report.add(
          Message.UNCLOSED,
          source.placeOf(token.start()),
          comment ? "the comment" : "the quote",
          comment ? "*/" : "quote");
    } else if (text.startsWith("#")
        && (token.kind() == Token.Kind.PARAMETER || isOlderIdentifier(token, before))) {
      String name = sql.substring(token.start() + 1, nameEnd(token.start() + 1));
      report.add(
          Message.BAD_PLACEHOLDER, source.placeOf(token.start()), "#" + name, "#[" + name + "]");
    } else if (token.kind() == Token.Kind.PARAMETER) {
      boolean named = text.length() > 1 && !Character.isDigit(text.charAt(1));
      report.add(
          Message.BAD_PLACEHOLDER,
          source.placeOf(token.start()),
          text,
          named ? "@" + text.substring(1) : "@name");
    }
    return token;
  }

  /** PostgreSQL would read the start of {@code a=@b} or {@code x||#[y]} as one long operator. */
  private Token upToPlaceholder(Token token) {
    if (token.kind() == Token.Kind.SYMBOL) {
      for (int i = 1; i < token.text().length(); i++) {
        if (startsValue(token.start() + i) || startsBracketed(token.start() + i)) {
          return new Token(token.kind(), token.text().substring(0, i), token.start());
        }
      }
    }
    return token;
  }

  private boolean isOlderIdentifier(Token token, List<Part> before) {
    Parts parts = new Parts(before);
    return token.is("#")
        && nameEnd(at) > at
        && parts.isAny(parts.previous(before.size()), BEFORE_AN_OPERAND);
  }

  private boolean startsValue(int offset) {
    if (sql.charAt(offset) != '@' || nameEnd(offset + 1) == offset + 1) {
      return false;
    }
    boolean endsMatchOperator =
        sql.startsWith("@@", offset - 1) && !sql.startsWith("@@@", offset - 2);
    return !endsMatchOperator && !endsContainedBy(offset);
  }

  /** No parameter goes on as these do: {@code <@ARRAY[…]}, {@code <@f(…)} and {@code <@t.c}. */
  private boolean endsContainedBy(int offset) {
    int end = nameEnd(offset + 1);
    boolean array =
        sql.substring(offset + 1, end).equalsIgnoreCase("ARRAY")
            && sql.substring(end).stripLeading().startsWith("[");
    return dialect == Dialect.POSTGRESQL
        && sql.startsWith("<", offset - 1)
        && (array || sql.startsWith("(", end) || sql.startsWith(".", end));
  }

  private boolean startsBracketed(int offset) {
    return ":#~?$".indexOf(sql.charAt(offset)) >= 0 && sql.startsWith("[", offset + 1);
  }

  private int nameEnd(int start) {
    int end = start;
    while (end < sql.length() && isNamePart(sql.codePointAt(end))) {
      end += Character.charCount(sql.codePointAt(end));
    }
    return end;
  }

  private static boolean isNamePart(int c) {
    int type = Character.getType(c);
    return c == '_'
        || Character.isLetterOrDigit(c)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }
}
