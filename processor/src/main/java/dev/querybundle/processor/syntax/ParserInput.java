package dev.querybundle.processor.syntax;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** A position in a statement's tokens. Words are asked for in lower case. */
final class ParserInput {
  /** Thrown where the text is not what the parser knows, and caught where it can go on. */
  static final class Lost extends RuntimeException {
    private static final long serialVersionUID = 1;

    Lost() {
      super(null, null, false, false);
    }
  }

  private static final Set<String> CLAUSES =
      words("from where group having order limit union intersect except into on returning");
  private static final Set<String> POSTGRES_CLAUSES = words("offset fetch for window when do with");

  private final String sql;
  private final Dialect dialect;
  private final List<Token> tokens;
  private final String[] keys;
  private final int[] closers;
  private int at;
  private int depth;

  ParserInput(String sql, Dialect dialect) {
    this.sql = sql;
    this.dialect = dialect;
    this.tokens = Lexer.significant(sql, dialect);
    this.keys = new String[tokens.size()];
    this.closers = new int[tokens.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < keys.length; i++) {
      Token token = tokens.get(i);
      boolean plain = token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.SYMBOL;
      keys[i] = plain ? Names.lower(token.text()) : "'";
      closers[i] = i;
      if (keys[i].equals("(") || keys[i].equals("[")) {
        open.push(i);
        checkDepth(open.size(), token.start());
      } else if ((keys[i].equals(")") || keys[i].equals("]")) && !open.isEmpty()) {
        closers[open.pop()] = i;
      }
    }
  }

  static Set<String> words(String spaced) {
    return Set.of(spaced.split(" ", -1));
  }

  /** Guards syntax that only PostgreSQL has. Its negation does not mean SQLite. */
  boolean postgres() {
    return dialect == Dialect.POSTGRESQL;
  }

  /** Guards syntax that only SQLite has. */
  boolean sqlite() {
    return dialect == Dialect.SQLITE;
  }

  Dialect dialect() {
    return dialect;
  }

  /** The word or symbol so far ahead; a quote for any other token, and empty past the end. */
  String key(int ahead) {
    int index = at + ahead;
    return index >= 0 && index < keys.length ? keys[index] : "";
  }

  String key() {
    return key(0);
  }

  Token.Kind kind(int ahead) {
    return at + ahead < keys.length ? tokens.get(at + ahead).kind() : Token.Kind.SPACE;
  }

  boolean atEnd() {
    return at >= keys.length || keys[at].equals(";");
  }

  boolean atAny(String... choices) {
    for (String choice : choices) {
      if (key().equals(choice)) {
        return true;
      }
    }
    return false;
  }

  /** Whether these come next, in this order. */
  boolean at(String... sequence) {
    for (int i = 0; i < sequence.length; i++) {
      if (!key(i).equals(sequence[i])) {
        return false;
      }
    }
    return true;
  }

  boolean take(String... sequence) {
    boolean found = at(sequence);
    at += found ? sequence.length : 0;
    return found;
  }

  boolean takeAny(String... choices) {
    boolean found = atAny(choices);
    at += found ? 1 : 0;
    return found;
  }

  void expect(String... sequence) {
    if (!take(sequence)) {
      throw new Lost();
    }
  }

  Token next() {
    if (at >= keys.length) {
      throw new Lost();
    }
    return tokens.get(at++);
  }

  /** Moves past a token, or past all that its bracket holds. */
  void skip() {
    if (at >= keys.length) {
      throw new Lost();
    }
    at = closers[at] + 1;
  }

  /** Moves up to one of these, outside brackets. */
  void skipTo(String... choices) {
    while (!atAny(choices)) {
      skip();
    }
  }

  /** How far ahead the token after a bracket's end is. */
  int pastBracket(int ahead) {
    return closers[at + ahead] + 1 - at;
  }

  boolean atName(int ahead) {
    return kind(ahead) == Token.Kind.WORD || kind(ahead) == Token.Kind.QUOTED_NAME;
  }

  /** Whether a name may start here, which on SQLite includes one in single quotes. */
  boolean atLabel() {
    return atName(0) || (sqlite() && kind(0) == Token.Kind.STRING);
  }

  String name() {
    if (!atLabel()) {
      throw new Lost();
    }
    String key = key();
    Token token = next();
    if (sqlite()) {
      return token.content();
    }
    if (token.kind() == Token.Kind.QUOTED_NAME && !token.text().startsWith("\"")) {
      throw new Lost();
    }
    return Names.truncated(token.kind() == Token.Kind.WORD ? key : token.unquoted());
  }

  /** Names joined by dots, up to any {@code .*}. */
  List<String> path() {
    List<String> path = new ArrayList<>();
    path.add(name());
    while (!at(".", "*") && take(".")) {
      path.add(name());
    }
    return path;
  }

  /** Whether the entry of a list, or the clause, that is being read ends here. */
  boolean atBoundary() {
    return atEnd()
        || atAny(",", ")", "]")
        || CLAUSES.contains(key())
        || switch (dialect) {
          case SQLITE -> at("window") && key(2).equals("as");
          case POSTGRESQL -> POSTGRES_CLAUSES.contains(key());
        };
  }

  <T> List<T> commaSeparated(Supplier<T> entry) {
    List<T> entries = new ArrayList<>();
    do {
      entries.add(entry.get());
    } while (take(","));
    return entries;
  }

  <T> List<T> parenthesized(Supplier<T> entry) {
    expect("(");
    List<T> entries = at(")") ? List.of() : commaSeparated(entry);
    expect(")");
    return entries;
  }

  /** A place to come back to. */
  record Mark(int at, int depth) {}

  Mark mark() {
    return new Mark(at, depth);
  }

  void reset(Mark mark) {
    at = mark.at();
    depth = mark.depth();
  }

  List<Token> since(Mark mark) {
    return tokens.subList(mark.at(), at);
  }

  int offset() {
    return at < keys.length ? tokens.get(at).start() : sql.length();
  }

  /** Where the last token that was read ends. */
  int end() {
    return at == 0 ? 0 : tokens.get(at - 1).end();
  }

  String textFrom(int offset) {
    return sql.substring(offset, Math.max(offset, end()));
  }

  /** Goes one level deeper, and gives the depth to return to. */
  int descend() {
    checkDepth(depth + 1, offset());
    return depth++;
  }

  void ascend(int to) {
    depth = to;
  }

  private static void checkDepth(int depth, int offset) {
    if (depth > Parser.DEEPEST) {
      throw new TooDeepException(Parser.DEEPEST + " levels", offset);
    }
  }
}
