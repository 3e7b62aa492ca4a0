-- What is set on an object after it is created. One with no removal is only compared.
, attributes AS (
  SELECT a.*, r.name, r.relkind, format('%s.%I', r.name, attname) AS path, 'pg_class:' || attrelid || ':' || attnum AS address
  FROM relations r JOIN pg_attribute a ON attrelid = r.oid AND attnum > 0 AND NOT attisdropped
  WHERE relkind IN ('r', 'p', 'v', 'm')
)
SELECT * FROM (
SELECT 'owner of sequence ' || r.name AS key, r.address AS owner, a.address AS needs,
  format('ALTER SEQUENCE %s OWNED BY %s', r.name, path) AS creation,
  format('ALTER SEQUENCE %s OWNED BY NONE', r.name) AS removal
FROM relations r JOIN sequences ON seqrelid = r.oid JOIN attributes a ON attrelid = owner_table AND attnum = owner_column

UNION ALL
SELECT 'comment on ' || target, classoid::regclass || ':' || objoid || ':' || objsubid, NULL,
  format('COMMENT ON %s IS %L', target, description), format('COMMENT ON %s IS NULL', target)
FROM pg_description, pg_identify_object(classoid, objoid, objsubid) AS o,
  LATERAL (SELECT CASE
    WHEN objsubid > 0 THEN 'COLUMN ' || o.identity
    WHEN o.type = 'domain constraint' THEN 'CONSTRAINT ' || replace(o.identity, ' on ', ' ON DOMAIN ')
    ELSE CASE o.type WHEN 'table constraint' THEN 'CONSTRAINT' WHEN 'statistics object' THEN 'STATISTICS'
      ELSE upper(o.type COLLATE "C") END || ' ' || o.identity END AS target) AS t
WHERE (objoid >= 16384 OR (classoid = 'pg_namespace'::regclass AND o.identity = 'public' AND description <> 'standard public schema'))
  AND classoid <> 'pg_extension'::regclass
  AND (classoid, objoid) NOT IN (SELECT classid, objid FROM pg_depend WHERE deptype = 'e')

UNION ALL
SELECT setting || ' of ' || name, address, NULL, format('ALTER %s %s %s', word, name, doing), format('ALTER %s %s %s', word, name, undoing)
FROM relations r, LATERAL (
  SELECT 'row security', 'ENABLE ROW LEVEL SECURITY', 'DISABLE ROW LEVEL SECURITY' WHERE relrowsecurity
  UNION ALL SELECT 'forced row security', 'FORCE ROW LEVEL SECURITY', 'NO FORCE ROW LEVEL SECURITY' WHERE relforcerowsecurity
  UNION ALL SELECT 'replica identity', 'REPLICA IDENTITY ' || CASE relreplident WHEN 'f' THEN 'FULL' ELSE 'NOTHING' END,
    'REPLICA IDENTITY DEFAULT' WHERE relkind IN ('r', 'p') AND relreplident IN ('f', 'n')
  UNION ALL SELECT 'option ' || option_name, format('SET (%s = %L)', option_name, option_value), format('RESET (%s)', option_name)
    FROM pg_options_to_table(reloptions) WHERE relkind = 'r'
  UNION ALL SELECT 'option toast.' || option_name, format('SET (toast.%s = %L)', option_name, option_value),
      format('RESET (toast.%s)', option_name)
    FROM pg_class toast, pg_options_to_table(toast.reloptions) WHERE toast.oid = r.reltoastrelid
) AS s (setting, doing, undoing)

UNION ALL
SELECT format('option %s of index %s', option_name, conindid::regclass), 'pg_constraint:' || c.oid || ':0', NULL,
  format('ALTER INDEX %s SET (%s = %L)', conindid::regclass, option_name, option_value),
  format('ALTER INDEX %s RESET (%s)', conindid::regclass, option_name)
FROM pg_constraint c JOIN relations r ON r.oid = conrelid JOIN pg_class i ON i.oid = conindid, pg_options_to_table(i.reloptions)
WHERE contype IN ('p', 'u') AND r.relkind = 'r' AND conparentid = 0

UNION ALL
SELECT format('state of rule %I on %s', rulename, name), 'pg_rewrite:' || w.oid || ':0', NULL,
  format('ALTER TABLE %s %s RULE %I', name,
    CASE ev_enabled WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END, rulename),
  format('ALTER TABLE %s ENABLE RULE %I', name, rulename)
FROM pg_rewrite w JOIN relations r ON r.oid = ev_class WHERE ev_enabled <> 'O'

UNION ALL
SELECT format('state of trigger %I on %s', tgname, name), 'pg_trigger:' || t.oid || ':0', NULL,
  format('ALTER TABLE %s %s TRIGGER %I', name,
    CASE tgenabled WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END, tgname),
  format('ALTER TABLE %s ENABLE TRIGGER %I', name, tgname)
FROM pg_trigger t JOIN relations r ON r.oid = tgrelid WHERE tgenabled <> 'O' AND NOT tgisinternal

UNION ALL
SELECT 'storage settings of ' || path, address, NULL, concat(attstorage, attcompression, attstattarget, attoptions), NULL
FROM attributes JOIN pg_type t ON t.oid = atttypid
WHERE attstorage <> typstorage OR attcompression <> '' OR attstattarget >= 0 OR attoptions IS NOT NULL

UNION ALL
SELECT 'NOT NULL of the inherited column ' || path, address, NULL, '', NULL
FROM attributes a WHERE attnotnull AND NOT attislocal AND NOT EXISTS (
  SELECT FROM pg_inherits JOIN pg_attribute p ON p.attrelid = inhparent
  WHERE inhrelid = a.attrelid AND p.attname = a.attname AND p.attnotnull)

UNION ALL
SELECT 'clustering or replica identity on index ' || indexrelid::regclass, address, NULL, concat(indisclustered, indisreplident), NULL
FROM pg_index JOIN relations r ON r.oid = indrelid WHERE indisclustered OR indisreplident

UNION ALL
SELECT setting || ' of ' || name, address, NULL, value, NULL
FROM relations r, LATERAL (
  SELECT 'composite type', reloftype::regtype::text WHERE reloftype <> 0
  UNION ALL SELECT 'access method', amname FROM pg_am WHERE oid = relam AND amtype = 't' AND amname <> 'heap'
  UNION ALL SELECT 'UNLOGGED', '' FROM sequences q LEFT JOIN pg_class t ON t.oid = owner_table
    WHERE seqrelid = r.oid AND r.relpersistence = 'u' AND t.relpersistence IS DISTINCT FROM 'u'
  UNION ALL SELECT 'statistics target ' || attnum, attstattarget::text FROM pg_attribute
    WHERE attrelid = r.oid AND relkind = 'i' AND attnum > 0 AND attstattarget >= 0
  UNION ALL SELECT 'target of statistics ' || stxname, stxstattarget::text FROM pg_statistic_ext
    WHERE stxrelid = r.oid AND stxstattarget >= 0
  UNION ALL SELECT pg_get_constraintdef(oid), '' FROM pg_constraint
    WHERE conrelid = r.oid AND contype = 'n' AND (connoinherit OR NOT convalidated)
) AS s (setting, value)

UNION ALL
SELECT 'version of extension ' || extname, 'pg_extension:' || oid || ':0', NULL, extversion, NULL
FROM pg_extension JOIN pg_available_extensions ON name = extname WHERE extversion <> default_version AND oid >= 16384
) AS property
ORDER BY key COLLATE "C"
