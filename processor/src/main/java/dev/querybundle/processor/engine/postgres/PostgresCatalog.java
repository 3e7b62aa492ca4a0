package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Keys;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.Routine;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a connection sees, read when first asked for. A new one is needed after DDL. */
final class PostgresCatalog implements Catalog {
  private static final String OWN_RELATIONS =
      """
      SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')
        AND n.nspname NOT IN ('pg_catalog', 'information_schema')
        AND c.oid NOT IN (
          SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')
      """;

  private static final String NAMED_RELATION =
      """
      SELECT oid FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S')
        AND oid = to_regclass(concat(quote_ident(nullif(?, '')) || '.', quote_ident(?)))
      """;

  // Whatever is made after initdb, in whichever schema, has an OID of 16384 or more.
  private static final String ROUTINES =
      """
      SELECT prokind, proretset, provolatile, id < 16384 AS built_in, coalesce((
          SELECT extname FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
          WHERE classid = class AND objid = id AND deptype = 'e'), '') AS extension
      FROM (
        SELECT tableoid, oid, oid FROM pg_proc WHERE proname = ?::name
        UNION ALL
        SELECT tableoid, oid, oprcode::oid FROM pg_operator WHERE oprname = ?::name
      ) named (class, id, code) JOIN pg_proc p ON p.oid = code
      """;

  // A replica has no unlogged table's rows, and a sequence's value only to within a batch. A policy
  // runs with each read, so what it calls or reads counts as the table's.
  private static final String PRIMARY_ONLY =
      """
      WITH RECURSIVE found (id) AS (
        SELECT oid FROM pg_class WHERE relkind IN ('S', 'f') OR relpersistence <> 'p'
        UNION
        SELECT polrelid FROM pg_policy p
        JOIN pg_depend d ON d.classid = 'pg_policy'::regclass AND d.objid = p.oid
        WHERE d.refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
          OR d.refobjid IN (SELECT oid FROM pg_class WHERE relkind = 'v')
        UNION
        SELECT whole FROM found JOIN (
          SELECT inhparent, inhrelid FROM pg_inherits
          UNION ALL
          SELECT polrelid, d.refobjid FROM pg_policy p
          JOIN pg_depend d ON d.classid = 'pg_policy'::regclass AND d.objid = p.oid
          WHERE d.refclassid = 'pg_class'::regclass) link (whole, part) ON part = id)
      SELECT CASE WHEN pg_table_is_visible(c.oid) THEN '' ELSE n.nspname END, c.relname
      FROM found JOIN pg_class c ON c.oid = id JOIN pg_namespace n ON n.oid = c.relnamespace
      """;

  // A row of the catalog carries the transaction, and the command in it, that last wrote it.
  private static final String CHANGED_SINCE =
      """
      WITH made AS (
        SELECT age(xmin) AS age, cmin::text::int8 AS command FROM pg_rewrite
        WHERE ev_class = to_regclass(concat(quote_ident(nullif(?, '')) || '.', quote_ident(?))))
      SELECT concat(CASE WHEN NOT pg_table_is_visible(c.oid) THEN n.nspname || '.' END, c.relname), a.attname
      FROM made, pg_attribute a JOIN pg_class c ON c.oid = a.attrelid JOIN pg_namespace n ON n.oid = c.relnamespace
      LEFT JOIN pg_rewrite r ON r.ev_class = c.oid AND c.relkind = 'v' AND r.ev_type = '1'
      WHERE a.attnum > 0 AND c.oid >= 16384
        AND (-age(coalesce(r.xmin, a.xmin)), coalesce(r.cmin, a.cmin)::text::int8) > (-made.age, made.command)
      """;

  private static final String POLYMORPHIC =
      """
      SELECT 1 FROM pg_proc p JOIN pg_type t ON t.oid = ANY (p.proargtypes)
      WHERE proname = ?::name AND t.typtype = 'p' AND t.typname LIKE 'any_%' LIMIT 1
      """;

  private static final String FUNCTION_NAMES =
      "SELECT DISTINCT proname FROM pg_proc WHERE pg_function_is_visible(oid) ORDER BY 1";

  /** A name as it is written; the schema is empty if there is none. */
  private record Name(String schema, String name) {}

  private final CatalogReader reader;
  private final PostgresTypes types;
  private final RelationReader relationReader;
  private final Map<Name, Optional<Relation>> byName = new HashMap<>();
  private final Map<String, List<Routine>> routines = new HashMap<>();
  private final Map<String, Keys> keys = new HashMap<>();
  private final Map<String, Boolean> diverted = new HashMap<>();
  private @Nullable List<Relation> relations;
  private @Nullable List<String> functionNames;
  private @Nullable Set<Name> primaryOnly;

  PostgresCatalog(Connection connection) {
    reader = new CatalogReader(new OneOffSql(connection));
    types = new PostgresTypes(reader);
    relationReader = new RelationReader(reader, types);
  }

  PostgresTypes types() {
    return types;
  }

  @Override
  public List<Relation> relations() {
    if (relations == null) {
      List<RelationReader.Found> all = relationReader.read(reader.texts(OWN_RELATIONS));
      for (RelationReader.Found found : all) {
        Relation relation = found.relation();
        byName.put(new Name(found.schema(), relation.name()), Optional.of(relation));
        byName.put(new Name(relation.schema(), relation.name()), Optional.of(relation));
      }
      relations =
          all.stream()
              .map(RelationReader.Found::relation)
              .sorted(Comparator.comparing(Relation::qualifiedName))
              .toList();
    }
    return relations;
  }

  @Override
  public Optional<Relation> relation(@Nullable String schema, String name) {
    return byName.computeIfAbsent(new Name(schema == null ? "" : schema, name), this::read);
  }

  @Override
  public List<Routine> routines(String name) {
    String spelt = name.equals("!=") ? "<>" : name;
    return routines.computeIfAbsent(
        spelt, key -> reader.list(ROUTINES, PostgresCatalog::routine, key, key));
  }

  @Override
  public Keys keys(Relation table) {
    return keys.computeIfAbsent(table.qualifiedName(), unused -> new KeyReader(reader).keys(table));
  }

  @Override
  public boolean divertsWrites(Relation table) {
    return diverted.computeIfAbsent(
        table.qualifiedName(), unused -> new KeyReader(reader).divertsWrites(table));
  }

  @Override
  public boolean needsPrimary(Relation relation) {
    if (primaryOnly == null) {
      primaryOnly =
          Set.copyOf(
              reader.list(PRIMARY_ONLY, row -> new Name(row.getString(1), row.getString(2))));
    }
    return primaryOnly.contains(new Name(relation.schema(), relation.name()));
  }

  /** Whether a function of this name takes its type from an argument. */
  boolean isPolymorphic(String function) {
    return !reader.texts(POLYMORPHIC, function).isEmpty();
  }

  List<String> labelsOf(String enumType) {
    return reader.texts(
        "SELECT enumlabel FROM pg_enum WHERE enumtypid = to_regtype(?) ORDER BY enumsortorder",
        enumType);
  }

  @Override
  public Set<ColumnName> changedSince(Relation view) {
    return Set.copyOf(
        reader.list(
            CHANGED_SINCE,
            row -> new ColumnName(row.getString(1), row.getString(2)),
            view.schema(),
            view.name()));
  }

  List<String> functionNames() {
    if (functionNames == null) {
      functionNames = reader.texts(FUNCTION_NAMES);
    }
    return functionNames;
  }

  private Optional<Relation> read(Name name) {
    if (name.name().isEmpty()) {
      return Optional.empty();
    }
    List<String> oids = reader.texts(NAMED_RELATION, name.schema(), name.name());
    return relationReader.read(oids).stream().findFirst().map(RelationReader.Found::relation);
  }

  private static Routine routine(ResultSet row) throws SQLException {
    Routine.Sort sort =
        switch (row.getString("prokind")) {
          case "a" -> Routine.Sort.AGGREGATE;
          case "w" -> Routine.Sort.WINDOW;
          default -> row.getBoolean("proretset") ? Routine.Sort.RETURNS_SET : Routine.Sort.SCALAR;
        };
    return new Routine(
        sort,
        row.getBoolean("built_in"),
        row.getString("provolatile").equals("v"),
        row.getString("extension"));
  }
}
