-- The start of every query here: what belongs to the user, rather than the server or an extension.
WITH borrowed AS (
  SELECT classid, objid FROM pg_depend WHERE deptype IN ('e', 'i') AND objsubid = 0 AND objid >= 16384
    AND (classid, objid) <> (refclassid, refobjid)
), spaces AS (
  SELECT oid, nspname, nullif(nspname, 'public')::text AS schema FROM pg_namespace
  WHERE nspname !~ '^pg_' AND nspname NOT IN ('information_schema', 'querybundle_scratch')
), relations AS (
  SELECT c.*, s.schema, c.oid::regclass::text AS name, 'pg_class:' || c.oid || ':0' AS address,
    CASE c.relkind WHEN 'v' THEN 'VIEW' WHEN 'm' THEN 'MATERIALIZED VIEW' WHEN 'S' THEN 'SEQUENCE'
      WHEN 'i' THEN 'INDEX' WHEN 'I' THEN 'INDEX' ELSE 'TABLE' END AS word
  FROM pg_class c JOIN spaces s ON s.oid = c.relnamespace
  WHERE ('pg_class'::regclass, c.oid) NOT IN (SELECT * FROM borrowed)
), types AS (
  SELECT t.*, s.schema, format_type(t.oid, NULL) AS name, 'pg_type:' || t.oid || ':0' AS address
  FROM pg_type t JOIN spaces s ON s.oid = t.typnamespace
  WHERE ('pg_type'::regclass, t.oid) NOT IN (SELECT * FROM borrowed)
), routines AS (
  SELECT p.*, p.oid::regprocedure::text AS name, 'pg_proc:' || p.oid || ':0' AS address
  FROM pg_proc p JOIN spaces s ON s.oid = p.pronamespace
  WHERE p.oid >= 16384 AND ('pg_proc'::regclass, p.oid) NOT IN (SELECT * FROM borrowed)
), sequences AS (
  SELECT q.*, c.relname, d.refobjid AS owner_table, d.refobjsubid AS owner_column,
    concat_ws(' ',
      'INCREMENT BY ' || nullif(seqincrement, 1),
      'MINVALUE ' || nullif(seqmin, CASE WHEN seqincrement > 0 THEN 1 ELSE -top - 1 END),
      'MAXVALUE ' || nullif(seqmax, CASE WHEN seqincrement > 0 THEN top ELSE -1 END),
      'START WITH ' || nullif(seqstart, CASE WHEN seqincrement > 0 THEN seqmin ELSE seqmax END),
      'CACHE ' || nullif(seqcache, 1),
      CASE WHEN seqcycle THEN 'CYCLE' END) AS options
  FROM pg_sequence q JOIN pg_class c ON c.oid = q.seqrelid
  CROSS JOIN LATERAL (SELECT CASE seqtypid WHEN 'int2'::regtype THEN 32767
    WHEN 'int4'::regtype THEN 2147483647 ELSE 9223372036854775807 END) AS limits (top)
  LEFT JOIN pg_depend d ON d.classid = 'pg_class'::regclass AND d.objid = q.seqrelid
    AND d.refobjsubid > 0 AND d.deptype IN ('a', 'i')
)
