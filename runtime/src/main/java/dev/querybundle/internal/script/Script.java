package dev.querybundle.internal.script;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action.Kind;
import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.internal.sql.ScriptStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A script split into actions, which are grouped into transactions. Most scripts are one part,
 * which is one transaction; a statement that cannot run in one is a part of its own.
 */
public final class Script {
  private static final String ACTIVE_TRANSACTION = "25001";
  private static final String ENDS_TRANSACTION = "2D000";
  private static final String PENDING_TRIGGER_EVENTS = "55006";
  private static final String UNCOMMITTED_ENUM_VALUE = "55P04";

  private final String name;
  private final String text;
  private final List<Action> actions = new ArrayList<>();
  private final List<Refusal> refusals = new ArrayList<>();

  /** The actions before which a commit is needed. */
  private final BitSet cuts = new BitSet();

  /** The actions from a BEGIN to the ROLLBACK that undoes it. */
  private final BitSet undone = new BitSet();

  /** The actions that the server refuses while deferred checks wait. */
  private final BitSet afterChecks = new BitSet();

  private final BitSet settings = new BitSet();
  private final BitSet commits = new BitSet();
  private boolean utc;

  /** For each count of first actions, as far as anyone has asked, their checksum. */
  private final List<String> checksums = new ArrayList<>(List.of(""));

  /** The same script with no carriage return left, of which the history's checksums are made. */
  private final Script withLineFeeds;

  /** Why no migration can run the action at an index, which is left out. */
  public record Refusal(int index, String reason) {}

  /**
   * Splits a script.
   *
   * @param text the script after {@link LineEnds#settle}
   * @param saved the script with the line ends that its file has
   */
  public Script(String name, String text, String saved, Dialect dialect, boolean transactional) {
    this.name = name;
    this.text = text;
    String plain = LineEnds.asLineFeeds(saved);
    this.withLineFeeds =
        plain.equals(text) ? this : new Script(name, plain, plain, dialect, transactional);
    List<Directive> directives = new ArrayList<>();
    for (ScriptStatement statement :
        ScriptStatement.split(
            text, dialect, comment -> Directive.of(comment).ifPresent(directives::add))) {
      actions.add(Action.of(statement, dialect));
    }
    for (Directive directive : directives) {
      directive
          .step()
          .ifPresent(step -> actions.add(Action.step(step, directive.start(), dialect)));
    }
    actions.sort(Comparator.comparingInt(action -> action.source().start()));
    // On SQLite the flag is only ever a way to switch foreign keys off, which needs none here.
    findParts(transactional || dialect == Dialect.SQLITE);
  }

  private void findParts(boolean transactional) {
    int begin = -1;
    for (int i = 0; i < actions.size(); i++) {
      Action action = actions.get(i);
      if (action.head().startWith("\\")) {
        refuse(i, "is a command of psql, which a migration cannot run; remove it");
      }
      if (!transactional && begin < 0) {
        cuts.set(i);
      }
      switch (action.kind()) {
        case BEGIN -> begin = begin < 0 ? i : begin;
        case COMMIT -> {
          commits.set(i);
          begin = action.head().at(action.head().size() - 2, "AND", "CHAIN") ? i : -1;
        }
        case ROLLBACK -> {
          if (begin < 0 || !isOnePart(begin, i)) {
            refuse(
                i,
                "has a ROLLBACK with no BEGIN that it could undo; use SAVEPOINT and ROLLBACK TO");
          } else {
            undone.set(begin, i + 1);
            actions.set(begin, actions.get(begin).as(Kind.BEGIN));
          }
          begin = -1;
        }
        // A step may use the value, and should not run twice to find that out.
        case STEP -> cutAfterNewEnumValue(i);
        case SETTING -> settings.set(i);
        default -> {}
      }
    }
  }

  private void refuse(int index, String reason) {
    refusals.add(new Refusal(index, reason));
    skip(index);
  }

  public List<Refusal> refusals() {
    return refusals;
  }

  /** Has the script run with UTC as the session's time zone. */
  public void setUtc(boolean inUtc) {
    utc = inUtc;
  }

  public boolean isUtc() {
    return utc;
  }

  /** What to add to the failure of an action that has a placeholder left in it; else nothing. */
  public String placeholderHint(int index) {
    List<String> names = index < size() ? Placeholders.namesIn(action(index).sql()) : List.of();
    return names.isEmpty()
        ? ""
        : " (the placeholder ${%1$s} has no value; give one with placeholders = \"%1$s=VALUE\" on @QueryBundle, or --placeholder=%1$s=VALUE)"
            .formatted(names.get(0));
  }

  /** Leaves an action out. */
  public void skip(int index) {
    settings.clear(index);
    actions.set(index, action(index).as(Kind.SKIPPED));
  }

  /** Runs other SQL in place of a statement. */
  public void replace(int index, String sql) {
    Action old = action(index);
    if (!sql.equals(old.sql())) {
      actions.set(
          index, Action.of(new ScriptStatement(sql, old.source().start()), old.head().dialect()));
      settings.set(index, action(index).kind() == Kind.SETTING);
    }
  }

  public String name() {
    return name;
  }

  public int size() {
    return actions.size();
  }

  public Action action(int index) {
    return actions.get(index);
  }

  public List<Action> actions() {
    return actions;
  }

  public Optional<String> copiedRows(int index) {
    return action(index).source().copiedRows(text);
  }

  /** The statement that stands for the script's own BEGIN or ROLLBACK inside our transaction. */
  public List<String> savepointFor(int index) {
    if (!undone.get(index)) {
      return List.of();
    }
    return action(index).kind() == Kind.BEGIN
        ? List.of("SAVEPOINT querybundle_script")
        : List.of("ROLLBACK TO querybundle_script", "RELEASE querybundle_script");
  }

  /** The settings that are made before this action, and still hold when it runs. */
  public List<Action> settingsAt(int index) {
    int lastCommit = commits.previousSetBit(index - 1);
    return settings.stream()
        .filter(i -> i < index && !undone.get(i) && (i > lastCommit || outlastsCommit(action(i))))
        .mapToObj(this::action)
        .toList();
  }

  private static boolean outlastsCommit(Action setting) {
    return setting.head().startWith("PRAGMA") || setting.settings().containsValue(false);
  }

  /** The actions that the script's own COMMIT at this index keeps. */
  public List<Action> committedBy(int index) {
    List<Action> kept = new ArrayList<>();
    for (int i = commits.previousSetBit(index - 1) + 1; i < index; i++) {
      if (!undone.get(i)) {
        kept.add(action(i));
      }
    }
    return kept;
  }

  public boolean isOnePart() {
    return isOnePart(0, size());
  }

  private boolean isOnePart(int from, int to) {
    return from == to || (!isAlone(from) && partEnd(from) >= to);
  }

  public boolean isAlone(int index) {
    return index < size() && action(index).kind() == Kind.ALONE;
  }

  public void setAlone(int index) {
    actions.set(index, action(index).as(Kind.ALONE));
  }

  /** The end of the transaction that starts with this action. */
  public int partEnd(int first) {
    int end = Math.min(first + 1, size());
    while (end < size() && !isAlone(end) && !cuts.get(end)) {
      end++;
    }
    return end;
  }

  /** Takes note of PostgreSQL's refusal of an action, and says whether a new attempt may work. */
  public boolean learnFrom(SQLException refusal, int index) {
    String state = OneOffSql.orEmpty(refusal.getSQLState());
    if (state.equals(PENDING_TRIGGER_EVENTS) && !afterChecks.get(index)) {
      afterChecks.set(index);
      return true;
    }
    if (undone.get(index) || action(index).head().startWith("DISCARD|SET")) {
      return false;
    }
    if (state.equals(ACTIVE_TRANSACTION) || state.equals(ENDS_TRANSACTION)) {
      setAlone(index);
      return true;
    }
    return state.equals(UNCOMMITTED_ENUM_VALUE) && cutAfterNewEnumValue(index);
  }

  public boolean needsChecksFirst(int index) {
    return afterChecks.get(index);
  }

  private boolean cutAfterNewEnumValue(int user) {
    for (int i = user - 1; i >= 0 && !cuts.get(i + 1); i--) {
      if (!undone.get(i)
          && action(i).head().startWith("ALTER", "TYPE")
          && action(i).head().contain("ADD", "VALUE")) {
        cuts.set(i + 1);
        return true;
      }
    }
    return false;
  }

  /** Whether running the first actions a second time could do any harm. */
  public boolean leavesTrace(int count) {
    return actions.stream()
        .limit(count)
        .anyMatch(
            action ->
                switch (action.kind()) {
                  case STATEMENT, STEP -> true;
                  case ALONE ->
                      !action.head().startWith("PRAGMA")
                          && !(action.head().startWith("VACUUM") && !action.head().contain("INTO"));
                  default -> false;
                });
  }

  /** The checksum of the first actions, so that later ones may be edited after a failure. */
  public String checksumOfFirst(int count) {
    for (int i = checksums.size() - 1; i < count; i++) {
      checksums.add(Checksum.of(checksums.get(i) + withLineFeeds.action(i).sql()));
    }
    return checksums.get(count);
  }

  public String checksumOf(int index) {
    return Checksum.of(withLineFeeds.action(index).sql());
  }

  /** The file and line of an action. */
  public String place(int index) {
    int offset = index < size() ? action(index).source().start() : text.length();
    return name + ":" + (1 + text.chars().limit(offset).filter(c -> c == '\n').count());
  }
}
