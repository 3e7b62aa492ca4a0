package dev.querybundle.internal.catalog;

/** SQL that tells when a column may be null, and what may fill it, for the build and verify. */
public final class PostgresColumnRules {
  /**
   * Whether an INSERT that leaves out the {@code pg_attribute a} gets a value for it. A default of
   * NULL is none. pg_get_expr is given no table, since a wide one makes it slow.
   */
  public static final String HAS_DEFAULT =
      """
      CASE WHEN a.attidentity <> '' OR a.attgenerated <> '' THEN true ELSE coalesce(
        (SELECT pg_catalog.pg_get_expr(d.adbin, 0) FROM pg_catalog.pg_attrdef d
         WHERE d.adrelid = a.attrelid AND d.adnum = a.attnum),
        (SELECT t.typdefault FROM pg_catalog.pg_type t WHERE t.oid = a.atttypid),
        'NULL::') !~ '^NULL::' END
      """;

  // Bits of tgtype: 1 for each row, 2 before, 64 instead of, 4 insert, 16 update.
  private static final String WITH =
      """
      WITH RECURSIVE family (root, member) AS (
        SELECT wanted, wanted FROM pg_catalog.unnest(%s) wanted
        UNION
        SELECT root, inhrelid FROM family JOIN pg_catalog.pg_inherits ON inhparent = member),
      filled AS (
        SELECT root, tgtype & 4 > 0 AS on_insert, tgtype & 16 > 0 AS on_update
        FROM family JOIN pg_catalog.pg_trigger ON tgrelid = member
        WHERE tgtype & 1 > 0 AND tgtype & 66 > 0 AND tgenabled <> 'D'
        UNION ALL
        SELECT ev_class, ev_type = '3', ev_type = '2' FROM pg_catalog.pg_rewrite
        WHERE is_instead AND ev_enabled <> 'D'),
      nullable AS (
        SELECT root, a.attname FROM family JOIN pg_catalog.pg_class c ON c.oid = member
        JOIN pg_catalog.pg_attribute a ON a.attrelid = member
        WHERE a.attnum > 0 AND (NOT a.attnotnull OR c.relkind = 'f')
        UNION ALL
        SELECT root, a.attname FROM family JOIN pg_catalog.pg_constraint k ON k.conrelid = member
        JOIN pg_catalog.pg_attribute a ON a.attrelid = member AND a.attnum = k.conkey[1]
        WHERE k.contype = 'n' AND NOT k.convalidated)
      """;

  private PostgresColumnRules() {}

  /**
   * A WITH clause about the relations in an expression of type {@code oid[]}. {@code family} pairs
   * each with itself and all that inherit from it, since reading it reads them too. {@code filled}
   * has the triggers and rules that may change or replace a written row, and {@code nullable} the
   * columns that may hold null anywhere in the family.
   */
  public static String with(String oids) {
    return WITH.formatted(oids);
  }
}
