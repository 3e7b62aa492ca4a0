package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.syntax.Stmt.Action;
import dev.querybundle.processor.syntax.Stmt.Assignment;
import dev.querybundle.processor.syntax.Stmt.Insertion;
import dev.querybundle.processor.syntax.Stmt.Returning;
import dev.querybundle.processor.syntax.Stmt.Side;
import dev.querybundle.processor.syntax.Stmt.Target;
import dev.querybundle.processor.syntax.Stmt.Upsert;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads INSERT, UPDATE, DELETE and MERGE. */
final class WriteParser {
  private final Parser parser;
  private final ParserInput in;

  WriteParser(Parser parser, ParserInput in) {
    this.parser = parser;
    this.in = in;
  }

  boolean atWrite() {
    return in.atAny("insert", "update", "delete")
        || in.at("replace", "into")
        || in.at("merge", "into");
  }

  Stmt write() {
    if (in.take("delete", "from")) {
      return delete();
    }
    if (in.take("merge", "into")) {
      return merge();
    }
    String verb = Names.lower(in.next().text());
    String onConflict =
        in.take("or") ? Names.lower(in.next().text()) : verb.equals("replace") ? verb : "";
    return verb.equals("update") ? update(onConflict) : insert(onConflict);
  }

  private Stmt insert(String onConflict) {
    in.expect("into");
    int offset = in.offset();
    From.Table named = parser.tables.name();
    From.Alias alias = new From.Alias(in.take("as") ? in.name() : null, List.of());
    From.Table table = new From.Table(named.schema(), named.name(), alias, List.of());
    Insertion insertion = insertion(offset);
    List<Upsert> upserts = new ArrayList<>();
    while (in.take("on", "conflict")) {
      upserts.add(upsert());
    }
    return new Stmt.Insert(table, onConflict, insertion, upserts, returning());
  }

  private Insertion insertion(int offset) {
    List<Target> columns =
        in.at("(") && !parser.queries.atQuery(1) ? in.parenthesized(this::target) : List.of();
    if (!in.take("overriding", "system", "value")) {
      in.take("overriding", "user", "value");
    }
    Stmt rows = in.take("default", "values") ? null : parser.queries.statement();
    return new Insertion(columns, rows, offset);
  }

  private Upsert upsert() {
    in.skipTo("where", "do");
    List<Expr> conditions = new ArrayList<>();
    if (in.take("where")) {
      conditions.add(parser.expression(() -> in.at("do")));
    }
    if (in.take("do", "nothing")) {
      return new Upsert(List.of(), conditions);
    }
    in.expect("do", "update");
    List<Assignment> assignments = assignments();
    if (in.take("where")) {
      conditions.add(parser.expression());
    }
    return new Upsert(assignments, conditions);
  }

  private Stmt update(String onConflict) {
    From.Table table = parser.tables.target();
    List<Assignment> assignments = assignments();
    From from = in.take("from") ? parser.tables.from() : null;
    Expr where = parser.queries.clause("where");
    return new Stmt.Update(
        table, onConflict, assignments, from, where, returning(), parser.queries.ending());
  }

  private Stmt delete() {
    From.Table table = parser.tables.target();
    From using = in.take("using") ? parser.tables.from() : null;
    Expr where = parser.queries.clause("where");
    return new Stmt.Delete(table, using, where, returning(), parser.queries.ending());
  }

  private Stmt merge() {
    From.Table table = parser.tables.target();
    in.expect("using");
    From using = parser.tables.joined();
    in.expect("on");
    Expr on = parser.expression();
    List<Action> actions = new ArrayList<>();
    while (in.take("when")) {
      actions.add(action());
    }
    return new Stmt.Merge(table, using, on, actions, returning());
  }

  private Action action() {
    Side side = Side.BOTH;
    if (in.take("not", "matched")) {
      side = in.take("by", "source") ? Side.TARGET : Side.SOURCE;
      in.take("by", "target");
    } else {
      in.expect("matched");
    }
    Expr condition = in.take("and") ? parser.expression(() -> in.at("then")) : null;
    in.expect("then");
    int offset = in.offset();
    if (in.take("insert")) {
      return new Action(side, condition, List.of(), insertion(offset));
    }
    if (in.take("delete") || in.take("do", "nothing")) {
      return new Action(side, condition, List.of(), null);
    }
    in.expect("update");
    return new Action(side, condition, assignments(), null);
  }

  private List<Assignment> assignments() {
    in.expect("set");
    return in.commaSeparated(this::assignment);
  }

  private Assignment assignment() {
    List<Target> targets = in.at("(") ? in.parenthesized(this::target) : List.of(target());
    if (!in.takeAny("=", "==")) {
      throw new ParserInput.Lost();
    }
    return new Assignment(targets, parser.expression());
  }

  private Target target() {
    String column = in.name();
    boolean whole = !in.atAny("[", ".");
    while (in.atAny("[", ".")) {
      in.take(".");
      in.skip();
    }
    return new Target(column, whole);
  }

  private Returning returning() {
    Map<String, String> names = new HashMap<>(Map.of("old", "old", "new", "new"));
    List<Stmt.Item> items = List.of();
    if (in.take("returning")) {
      if (in.take("with", "(")) {
        do {
          String version = in.name();
          in.expect("as");
          names.put(version, in.name());
        } while (in.take(","));
        in.expect(")");
      }
      items = parser.queries.items();
    }
    return new Returning(items, names.getOrDefault("old", ""), names.getOrDefault("new", ""));
  }
}
