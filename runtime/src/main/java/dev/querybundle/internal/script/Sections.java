package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file divided by the comments with which goose, sql-migrate, dbmate and others mark its up and
 * down sections. A file with no such comments is all up.
 *
 * @param down null if there is no such section
 * @param unknown the comments that look like a tool's marks, and are none
 */
public record Sections(Section up, @Nullable Section down, List<Token> unknown) {
  /**
   * One direction of a migration.
   *
   * @param text the file with blanks for all else, so that each statement keeps its place
   */
  public record Section(String text, boolean transactional) {}

  private static final String TOOL = "(?:\\+goose\\s+|\\+migrate\\s+|migrate:)";
  private static final Pattern UP = mark(TOOL + "up(\\s.*)?|migrate:\\s+up|!Ups");

  /** The last three are those of Play, MyBatis and tern. */
  private static final Pattern DOWN =
      mark(TOOL + "down(\\s.*)?|migrate:\\s+down|!Downs|//\\s*@UNDO|create above / drop below -+");

  /** These tools need no semicolon before such a line. */
  private static final Pattern STATEMENT_END = mark(TOOL + "StatementEnd|> statement-breakpoint");

  private static final Pattern NEVER_IN_TRANSACTION =
      mark("\\+goose\\s+NO\\s+TRANSACTION|no-transaction");
  private static final Pattern NOT_IN_TRANSACTION =
      mark(".*\\s(notransaction|transaction:false)(\\s.*)?");
  private static final Pattern IGNORED = mark(TOOL + "(StatementBegin|ENVSUB\\s+(ON|OFF))");
  private static final Pattern ANY = mark(TOOL + "\\S.*");

  public static Sections of(String script, Dialect dialect) {
    List<Token> comments = new ArrayList<>();
    // Seed scripts can be long, and most have no comment.
    if (script.contains("--")) {
      ScriptStatement.split(script, dialect, comments::add);
    }
    Direction up = new Direction();
    Direction down = new Direction();
    Direction current = up;
    List<Token> unknown = new ArrayList<>();
    int copied = 0;
    for (Token comment : comments) {
      boolean starts = is(UP, comment) || is(DOWN, comment);
      if (starts || is(STATEMENT_END, comment)) {
        // A semicolon takes the comment's place.
        String ended =
            script.substring(copied, comment.start())
                + ";"
                + " ".repeat(comment.text().length() - 1);
        current.take(ended, current == up ? down : up);
        copied = comment.end();
        if (starts) {
          current = is(UP, comment) ? up : down;
          current.marked = true;
          current.transactional &= !is(NOT_IN_TRANSACTION, comment);
        }
      } else if (is(NEVER_IN_TRANSACTION, comment)) {
        up.transactional = false;
        down.transactional = false;
      } else if (is(ANY, comment) && !is(IGNORED, comment)) {
        unknown.add(comment);
      }
    }
    if (copied == 0) {
      return new Sections(new Section(script, up.transactional), null, List.of());
    }
    current.take(script.substring(copied), current == up ? down : up);
    return new Sections(
        up.section(),
        down.marked ? down.section() : null,
        up.marked || down.marked ? unknown : List.of());
  }

  /** What undoes a migration, given a file of both sections or a down script of its own. */
  public Section undo() {
    return down == null ? up : down;
  }

  private static Pattern mark(String words) {
    return Pattern.compile("--[-\\s]*+(?:" + words + ")\\s*", Pattern.CASE_INSENSITIVE);
  }

  private static boolean is(Pattern mark, Token comment) {
    return mark.matcher(comment.text()).matches();
  }

  /** A section while it is being collected. */
  private static final class Direction {
    private final StringBuilder text = new StringBuilder();
    private boolean marked;
    private boolean transactional = true;

    void take(String lines, Direction other) {
      text.append(lines);
      lines.chars().forEach(c -> other.text.append(c == '\n' ? '\n' : ' '));
    }

    Section section() {
      return new Section(text.toString(), transactional);
    }
  }
}
