package dev.querybundle.internal.migration;

import dev.querybundle.Bundle;
import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a bundle's queries may need of a schema. It goes by the names in their SQL, in any variant.
 */
final class QueryNeeds {
  /** Stands for an identifier that the caller may choose freely. */
  private static final String ANY_NAME = "querybundle_any";

  private static final int MOST_VARIANTS = 1000;

  private final Map<String, List<Tokens>> statementsByName = new HashMap<>();
  private final List<Table> tables;

  /** The number of the variant being written. Each identifier takes a digit, in its own base. */
  private int choices;

  QueryNeeds(Bundle bundle, Dialect dialect, List<Table> tables) {
    this.tables = tables;
    for (String name : bundle.names()) {
      for (Plan plan : bundle.query(name).plans()) {
        for (Statement statement :
            plan.dialect() == dialect ? plan.statements() : List.<Statement>of()) {
          index(Tokens.of(variants(statement), dialect));
        }
      }
    }
  }

  /** The statement with each choice of its identifiers, since one may be only a part of a name. */
  private String variants(Statement statement) {
    StringBuilder sql = new StringBuilder();
    for (int variant = 0; choices == 0; variant++) {
      choices = variant;
      append(statement.parts(), sql).append("\n;");
      if (variant == MOST_VARIANTS) {
        sql.append(ANY_NAME);
        break;
      }
    }
    choices = 0;
    return sql.toString();
  }

  private StringBuilder append(List<Sql> parts, StringBuilder sql) {
    for (Sql part : parts) {
      if (part instanceof Sql.Text text) {
        sql.append(String.join(" 0 ", text.runs()));
      } else if (part instanceof Sql.Fragment fragment) {
        append(fragment.body(), sql);
      } else if (part instanceof Sql.IfAny either) {
        append(either.otherwise(), append(either.body(), sql).append('\n'));
      } else if (part instanceof Sql.Commas commas) {
        for (List<Sql> item : commas.items()) {
          append(item, sql).append('\n');
        }
      } else if (part instanceof Sql.Words words) {
        Parameter choice = words.parameter();
        int count = choice.allowed().size();
        if (count == 0) {
          sql.append(" " + ANY_NAME + " ");
        } else {
          String word = choice.allowed().get(choices % count).toString();
          String phrase = choice.phrases().get(word);
          sql.append(phrase == null ? word : phrase + "\n");
          choices /= count;
        }
      }
    }
    return sql;
  }

  private void index(Tokens sql) {
    Set<String> names = new HashSet<>();
    for (int i = 0; i < sql.size(); i++) {
      String name = nameAt(sql, i);
      if (names.add(name)) {
        statementsByName.computeIfAbsent(name, unused -> new ArrayList<>()).add(sql);
      }
    }
  }

  /** Whatever its case or quotes. One with Unicode escapes may be any name. */
  private static String nameAt(Tokens sql, int index) {
    Token token = sql.get(index);
    if (token.text().regionMatches(true, 0, "U&\"", 0, 3)) {
      return ANY_NAME;
    }
    String name = Names.lower(token.unquoted());
    return sql.dialect() == Dialect.POSTGRESQL ? Names.truncated(name) : name;
  }

  private List<Tokens> naming(String name) {
    List<Tokens> found =
        new ArrayList<>(statementsByName.getOrDefault(Names.lower(name), List.of()));
    found.addAll(statementsByName.getOrDefault(ANY_NAME, List.of()));
    return found;
  }

  /** Whether a query may read or write the column; for null, the table at all. */
  boolean uses(Table table, @Nullable String column) {
    for (Tokens sql : naming(table.name())) {
      if (column == null || naming(column).contains(sql) || takesWholeRows(sql, table)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a query goes through a view, which may stand on any table. */
  boolean usesView() {
    for (Table table : tables) {
      if (table.view() && uses(table, null)) {
        return true;
      }
    }
    return false;
  }

  boolean insertsInto(Table table) {
    for (Table target : tables) {
      for (Tokens sql :
          target.view() || target.equals(table) ? naming(target.name()) : List.<Tokens>of()) {
        if (sql.contain("INTO")) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * By a star, a natural join, an insert with no list of columns or with a constraint's name, or
   * the row as a value.
   */
  private static boolean takesWholeRows(Tokens sql, Table table) {
    String name = Names.lower(table.name());
    Set<String> rowNames = new HashSet<>(List.of(name));
    for (int i = 0; i < sql.size(); i++) {
      int columns = sql.skip(sql.nameEnd(i + 1), "AS");
      columns += columns > sql.nameEnd(i + 1) ? 1 : 0;
      if (sql.at(i, "INTO")
          && !sql.startWith("MERGE")
          && (!sql.at(columns, "(") || sql.at(columns + 1, "SELECT|WITH|VALUES"))) {
        return true;
      }
      int alias = sql.skip(i + 1, "AS");
      if (nameAt(sql, i).equals(name)
          && alias < sql.size()
          && Character.isJavaIdentifierStart(nameAt(sql, alias).concat(" ").charAt(0))) {
        rowNames.add(nameAt(sql, alias));
        // An alias may name the columns by their places.
        if (sql.at(alias + 1, "(")
            && sql.at(i - 1, "FROM|JOIN|,")
            && !sql.at(alias, "WHERE|ON|USING|JOIN")) {
          return true;
        }
      }
    }
    for (int i = 1; i < sql.size(); i++) {
      if (rowNames.contains(nameAt(sql, i))
          && sql.at(i - 1, "SELECT|DISTINCT|RETURNING|TABLE|IN|(|,")
          && !sql.at(i + 1, ".")) {
        return true;
      }
    }
    return sql.contain("SELECT|DISTINCT|ALL|RETURNING|,|.", "*")
        || sql.contain(")", "*", "FROM|,")
        || sql.contain("NATURAL|MATCH|CONSTRAINT")
        || sql.contain("INSERT", "VALUES|OVERRIDING");
  }
}
