package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.catalog.Equality;
import dev.querybundle.processor.catalog.Keys;
import dev.querybundle.processor.catalog.Relation;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a table's keys from SQLite's pragmas, and its columns' collations from its text. */
record KeyReader(SqliteScratch scratch, Listing.Listed listed) {
  private static final String TERMS =
      """
      SELECT i.name, coalesce(c.name, ''), c.coll
      FROM pragma_index_list(?1, ?2) i, pragma_index_xinfo(i.name, ?2) c
      WHERE i."unique" AND NOT i.partial AND c.key
      """;

  Keys keys(TableReader.Table table) throws SQLException {
    Tokens text = Tokens.of(listed.creation(), Dialect.SQLITE);
    List<Tokens> definitions = text.items(text.indexOf("("));
    List<Relation.Attribute> columns = table.relation().columns();
    Map<String, Equality> equalities = new HashMap<>();
    for (int i = 0; i < Math.min(columns.size(), definitions.size()); i++) {
      String type = columns.get(i).declaredType();
      boolean keepsAny = listed.strict() && type.equalsIgnoreCase("any");
      equalities.put(
          columns.get(i).name(),
          new Equality(
              Equality.family(Dialect.SQLITE, keepsAny ? "" : type),
              collation(definitions.get(i))));
    }

    List<List<String>> unique = new ArrayList<>();
    if (!table.rowidKey().isEmpty()) {
      unique.add(List.of(table.rowidKey()));
    }
    Map<String, List<List<String>>> indexes =
        scratch.rows(TERMS, listed.name(), listed.schema()).stream()
            .collect(Collectors.groupingBy(term -> term.get(0)));
    for (List<List<String>> terms : indexes.values()) {
      if (terms.stream().allMatch(term -> keepsApart(term.get(2), equalities.get(term.get(1))))) {
        unique.add(terms.stream().map(term -> term.get(1)).toList());
      }
    }
    return new Keys(equalities, unique);
  }

  /**
   * Whether a column's own comparison tells apart all that an index does; not so of an expression.
   */
  private static boolean keepsApart(String indexed, @Nullable Equality column) {
    return column != null
        && (column.collation().isEmpty() || column.collation().equals(Names.lower(indexed)));
  }

  /** The last of a column's COLLATE clauses counts. */
  private static String collation(Tokens definition) {
    String name = "binary";
    for (int at = definition.until(0, "COLLATE");
        definition.at(at, "COLLATE");
        at = definition.until(at + 1, "COLLATE")) {
      name = Names.lower(definition.get(at + 1).content());
    }
    return name.equals("binary") ? "" : name;
  }
}
