package dev.querybundle.processor.diff.plan;

import dev.querybundle.internal.sql.Names;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes names into a migration as a person would, in quotes only where they need them. */
public final class Quoting {
  private static final Pattern PLAIN = Pattern.compile("[a-z_][a-z0-9_]*");

  /** SQLite's keywords, and those that PostgreSQL does not allow as every kind of name. */
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          abort action add after all alter always analyse analyze and any array as asc asymmetric
          attach authorization autoincrement before begin between bigint binary bit boolean both by
          cascade case cast char character check coalesce collate collation column commit
          concurrently conflict constraint create cross current current_catalog current_date
          current_role current_schema current_time current_timestamp current_user database dec
          decimal default deferrable deferred delete desc detach distinct do drop each else end
          escape except exclude exclusive exists explain extract fail false fetch filter first float
          following for foreign freeze from full generated glob grant greatest group grouping groups
          having if ignore ilike immediate in index indexed initially inner inout insert instead int
          integer intersect interval into is isnull join json key last lateral leading least left
          like limit localtime localtimestamp match materialized national natural nchar no none
          normalize not nothing notnull null nullif nulls numeric of offset on only or order others
          out outer over overlaps overlay partition placing plan position pragma preceding precision
          primary query raise range real recursive references regexp reindex release rename replace
          restrict returning right rollback row rows savepoint select session_user set setof similar
          smallint some substring symmetric system_user table tablesample temp temporary then ties
          time timestamp to trailing transaction treat trigger trim true unbounded union unique
          update user using vacuum values varchar variadic verbose view virtual when where window
          with without"""
              .split("\\s+"));

  private Quoting() {}

  /** The name, in double quotes if either database needs them. */
  public static String name(String name) {
    return PLAIN.matcher(name).matches() && !KEYWORDS.contains(name) ? name : Names.quoted(name);
  }

  /** The name behind its schema, unless that is empty. */
  public static String name(String schema, String name) {
    return (schema.isEmpty() ? "" : name(schema) + ".") + name(name);
  }
}
