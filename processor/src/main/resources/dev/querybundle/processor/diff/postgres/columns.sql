-- The columns that tables declare themselves; Column describes the fields.
SELECT 'pg_class:' || r.oid || ':' || attnum AS address, r.address AS owner, r.schema, r.relname, attname AS bare,
  format_type(atttypid, atttypmod) AS type, format_type(base.oid, base.typmod) || base.brackets AS base_type,
  CASE WHEN attcollation <> t.typcollation THEN ' COLLATE ' || attcollation::regcollation END AS collation,
  attnotnull AS not_null,
  CASE attidentity WHEN 'a' THEN 'ALWAYS' WHEN 'd' THEN 'BY DEFAULT' END AS identity,
  CASE WHEN attidentity <> '' THEN q.options END AS identity_options,
  ' GENERATED ALWAYS AS (' || pg_get_expr(adbin, adrelid, true) || ')'
    || CASE attgenerated WHEN 's' THEN ' STORED' WHEN 'v' THEN ' VIRTUAL' END AS generation,
  q.relname AS sequence,
  CASE WHEN attnotnull AND q.options = '' AND seqtypid = atttypid
      AND q.relname = r.relname || '_' || attname || '_seq'
      AND pg_get_expr(adbin, adrelid) = format('nextval(%L::regclass)', seqrelid::regclass)
    THEN CASE atttypid WHEN 'int2'::regtype THEN 'smallserial' WHEN 'int4'::regtype THEN 'serial' ELSE 'bigserial' END
  END AS serial,
  base.required AS type_not_null, t.typdefaultbin IS NOT NULL AS type_has_default,
  CASE
    WHEN base.brackets <> '' OR b.typname IN ('json', 'jsonb') THEN '''{}'''
    WHEN b.typname IN ('time', 'timetz', 'interval') THEN '''00:00'''
    WHEN b.typname = 'uuid' THEN 'gen_random_uuid()'
    WHEN b.typname = 'bytea' OR b.typcategory = 'S' THEN ''''''
    WHEN b.typcategory = 'N' THEN '0'
    WHEN b.typcategory = 'B' THEN 'false'
    WHEN b.typcategory = 'D' THEN '''epoch'''
    ELSE (SELECT quote_literal(enumlabel) FROM pg_enum WHERE enumtypid = b.oid ORDER BY enumsortorder LIMIT 1)
  END AS blank
FROM relations r
JOIN pg_attribute a ON attrelid = r.oid AND attnum > 0 AND attislocal AND NOT attisdropped
JOIN pg_type t ON t.oid = atttypid
CROSS JOIN LATERAL (
  WITH RECURSIVE under (oid, typmod, brackets, required, depth) AS (
    SELECT atttypid, atttypmod, '', false, 0
    UNION ALL
    SELECT CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, CASE typtype WHEN 'd' THEN typtypmod ELSE typmod END,
      CASE typtype WHEN 'd' THEN brackets ELSE '[]' END, required OR (typnotnull AND brackets = ''), depth + 1
    FROM under JOIN pg_type USING (oid) WHERE typtype = 'd' OR typcategory = 'A')
  SELECT * FROM under ORDER BY depth DESC LIMIT 1) AS base
JOIN pg_type b ON b.oid = base.oid
LEFT JOIN pg_attrdef ON adrelid = r.oid AND adnum = attnum
LEFT JOIN sequences q ON owner_table = r.oid AND owner_column = attnum
WHERE relkind IN ('r', 'p')
ORDER BY r.name COLLATE "C", attnum
