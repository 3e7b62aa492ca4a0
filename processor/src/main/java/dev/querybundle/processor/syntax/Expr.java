package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Token;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An expression. Names are unquoted, and on PostgreSQL folded. A negated form such as {@code NOT
 * IN} is a {@link Not} around the plain one.
 */
public sealed interface Expr {
  /** What is under any casts. */
  default Expr uncast() {
    return this instanceof Cast cast ? cast.operand().uncast() : this;
  }

  /** A constant; a string's text is without its quotes. */
  record Literal(Sort sort, String text) implements Expr {
    public static final Literal NULL = new Literal(Sort.NULL, "NULL");
    public static final Literal TRUE = new Literal(Sort.BOOLEAN, "1");
    public static final Literal FALSE = new Literal(Sort.BOOLEAN, "0");

    /** How a constant is written. */
    public enum Sort {
      NULL,
      BOOLEAN,
      NUMBER,
      STRING,
      /** A string with a prefix or in dollar quotes, whose text is left as written. */
      ENCODED
    }
  }

  /** One place where a parameter stands; indexes count from 0. */
  record Parameter(int index, int offset) implements Expr {
    private static final Pattern NUMBERED = Pattern.compile("\\$[1-9]\\d{0,8}");

    /** The parameter that a token is, if it is one. */
    public static @Nullable Parameter of(Token token) {
      return token.kind() == Token.Kind.PARAMETER && NUMBERED.matcher(token.text()).matches()
          ? new Parameter(Integer.parseInt(token.text().substring(1)) - 1, token.start())
          : null;
    }
  }

  /** A name, after any qualifiers. */
  record Reference(List<String> qualifier, String name) implements Expr {}

  /** {@code *} or {@code t.*}, with its characters' range; empty for that of {@code TABLE t}. */
  record Star(List<String> qualifier, int start, int end) implements Expr {}

  /** An infix operator. A long chain leans left, so walk that side with a loop. */
  record Binary(String operator, Expr left, Expr right, int offset) implements Expr {}

  /** A prefix operator. */
  record Prefix(String operator, Expr operand) implements Expr {}

  /** A negation. */
  record Not(Expr operand) implements Expr {}

  /** A run of AND, or of OR. */
  record Junction(boolean and, List<Expr> operands) implements Expr {}

  /** {@code IS} or {@code IS NOT DISTINCT FROM}. */
  record Is(Expr left, Expr right, int offset) implements Expr {}

  /** A test for a range. */
  record Between(Expr operand, Expr low, Expr high, int offset) implements Expr {}

  /** {@code IN} with a list. */
  record In(Expr operand, List<Expr> items, int offset) implements Expr {}

  /** {@code ANY} or {@code ALL} of a subquery or an array, or {@code IN} with a subquery. */
  record Quantified(String operator, Expr left, boolean all, Expr right, int offset)
      implements Expr {}

  /** {@code LIKE} and its kin, in lower case: the text, the pattern and any escape. */
  record Match(String operator, List<Expr> operands) implements Expr {}

  /** A CASE, in either form. */
  record Case(@Nullable Expr operand, List<When> branches, Expr otherwise) implements Expr {}

  /** A branch of a CASE. */
  record When(Expr condition, Expr result, int offset) {}

  /** A cast or a typed literal; the type is in lower case. */
  record Cast(Expr operand, String type) implements Expr {}

  /** An operand under a collation. */
  record Collate(Expr operand, String collation) implements Expr {}

  /**
   * A call; one with special syntax has its arguments in the order written.
   *
   * @param name in lower case on SQLite
   * @param variadic whether an array stands for the last arguments
   */
  record Call(
      @Nullable String schema,
      String name,
      List<Expr> arguments,
      boolean variadic,
      List<Expr> order,
      @Nullable Expr filter,
      @Nullable Window window)
      implements Expr {
    static Call builtIn(String name, List<Expr> arguments) {
      return new Call("pg_catalog", name, arguments, false, List.of(), null, null);
    }
  }

  /**
   * A window.
   *
   * @param base the named window that it builds on
   * @param holdsOwnRow whether its frame always holds the current row
   */
  record Window(
      @Nullable String base,
      List<Expr> partition,
      List<Expr> order,
      List<Expr> offsets,
      boolean holdsOwnRow) {}

  /** A query in an expression. */
  record Subquery(Use use, Stmt query) implements Expr {
    /** What is made of the rows. */
    public enum Use {
      VALUE,
      EXISTS,
      ARRAY
    }
  }

  /** A row value. */
  record Row(List<Expr> items) implements Expr {}

  /** An array constructor. */
  record Array(List<Expr> items) implements Expr {}

  /**
   * An array's item or slice, whose field is empty; or a composite's field, or all as {@code *}.
   */
  record Part(Expr whole, List<Expr> subscripts, boolean slice, String field) implements Expr {
    public boolean spread() {
      return field.equals("*");
    }
  }

  /** The word DEFAULT in place of a value. */
  record Default() implements Expr {}

  /** Text that the parser does not know. */
  record Unknown(List<Token> tokens) implements Expr {}
}
