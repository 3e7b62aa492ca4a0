-- One row for each object but columns; Part describes the fields.
SELECT * FROM (
SELECT 'SCHEMA' AS kind, 'schema ' || quote_ident(nspname) AS key, 'pg_namespace:' || oid || ':0' AS address,
  NULL::text AS schema, NULL::text AS bare, NULL::text AS owner,
  'CREATE SCHEMA ' || quote_ident(nspname) AS creation, 'DROP SCHEMA ' || quote_ident(nspname) AS removal,
  NULL::text AS alteration, NULL::text AS inline, NULL::text AS shape, NULL::text AS renaming,
  NULL::text[] AS labels
FROM spaces WHERE schema IS NOT NULL AND ('pg_namespace'::regclass, oid) NOT IN (SELECT * FROM borrowed)

UNION ALL
SELECT 'EXTENSION', 'extension ' || extname, 'pg_extension:' || e.oid || ':0', NULL, NULL, NULL,
  concat('CREATE EXTENSION IF NOT EXISTS ', quote_ident(extname), ' SCHEMA ' || quote_ident(s.schema)),
  'DROP EXTENSION ' || quote_ident(extname), NULL, NULL, NULL, NULL, NULL
FROM pg_extension e LEFT JOIN spaces s ON s.oid = e.extnamespace WHERE extname <> 'plpgsql'

UNION ALL
SELECT 'ENUM', 'type ' || name, address, schema, typname, NULL,
  format('CREATE TYPE %s AS ENUM (%s)', name, quoted), 'DROP TYPE ' || name,
  NULL, NULL, NULL, NULL, coalesce(labels, '{}')
FROM types t, LATERAL (
  SELECT array_agg(enumlabel::text ORDER BY enumsortorder) AS labels,
    string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder) AS quoted
  FROM pg_enum WHERE enumtypid = t.oid) AS l
WHERE typtype = 'e'

UNION ALL
SELECT 'DOMAIN', 'type ' || name, address, schema, typname, NULL,
  concat('CREATE DOMAIN ', name, ' AS ', format_type(typbasetype, typtypmod),
    (SELECT ' COLLATE ' || t.typcollation::regcollation FROM pg_type b
      WHERE b.oid = t.typbasetype AND b.typcollation <> t.typcollation),
    ' DEFAULT ' || pg_get_expr(typdefaultbin, 0, true), CASE WHEN typnotnull THEN ' NOT NULL' END,
    (SELECT string_agg(format(E'\n  CONSTRAINT %I %s', conname, pg_get_constraintdef(oid, true)), '' ORDER BY conname)
      FROM pg_constraint WHERE contypid = t.oid AND contype = 'c')),
  'DROP DOMAIN ' || name, NULL, NULL, NULL, NULL, NULL
FROM types t WHERE typtype = 'd'

UNION ALL
SELECT 'COMPOSITE', 'type ' || name, address, schema, typname, NULL,
  format('CREATE TYPE %s AS (%s)', name,
    (SELECT string_agg(concat(format('%I %s', attname, format_type(atttypid, atttypmod)),
        ' COLLATE ' || nullif(attcollation, f.typcollation)::regcollation), ', ' ORDER BY attnum)
      FROM pg_attribute JOIN pg_type f ON f.oid = atttypid WHERE attrelid = t.typrelid AND NOT attisdropped)),
  'DROP TYPE ' || name, NULL, NULL, NULL, NULL, NULL
FROM types t WHERE typtype = 'c'

UNION ALL
SELECT 'TABLE', 'table ' || name, address, schema, relname, NULL,
  concat('CREATE ', CASE relpersistence WHEN 'u' THEN 'UNLOGGED ' END, 'TABLE ', name,
    CASE WHEN relispartition THEN ' PARTITION OF ' || parents END),
  'DROP TABLE ' || name,
  format('ALTER TABLE %s SET %sLOGGED', name, CASE relpersistence WHEN 'u' THEN 'UN' END),
  tail, concat(parents, tail), NULL, NULL
FROM relations r,
  LATERAL (SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) AS parents
    FROM pg_inherits WHERE inhrelid = r.oid) AS p,
  LATERAL (SELECT concat(
    CASE WHEN relispartition THEN ' ' || pg_get_expr(relpartbound, r.oid) ELSE ' INHERITS (' || parents || ')' END,
    ' PARTITION BY ' || pg_get_partkeydef(r.oid)) AS tail) AS t
WHERE relkind IN ('r', 'p')

UNION ALL
SELECT 'SEQUENCE', 'sequence ' || name, address, schema, r.relname,
  'pg_class:' || owner_table || ':' || owner_column,
  concat('CREATE SEQUENCE ', name, ' AS ' || nullif(format_type(seqtypid, NULL), 'bigint'), ' ' || nullif(options, '')),
  'DROP SEQUENCE ' || name,
  format('ALTER SEQUENCE %s AS %s INCREMENT BY %s MINVALUE %s MAXVALUE %s START WITH %s CACHE %s %sCYCLE',
    name, format_type(seqtypid, NULL), seqincrement, seqmin, seqmax, seqstart, seqcache,
    CASE WHEN NOT seqcycle THEN 'NO ' END),
  NULL, NULL, NULL, NULL
FROM relations r JOIN sequences q ON q.seqrelid = r.oid

UNION ALL
SELECT 'DEFAULT', format('default of %s.%I', name, attname), 'pg_attrdef:' || d.oid || ':0', NULL, NULL,
  'pg_class:' || r.oid || ':' || attnum,
  format('ALTER TABLE %s ALTER COLUMN %I SET DEFAULT %s', name, attname, pg_get_expr(adbin, adrelid, true)),
  format('ALTER TABLE %s ALTER COLUMN %I DROP DEFAULT', name, attname),
  NULL, 'DEFAULT ' || pg_get_expr(adbin, adrelid), NULL, NULL, NULL
FROM pg_attrdef d JOIN relations r ON r.oid = adrelid JOIN pg_attribute a ON attrelid = adrelid AND attnum = adnum
WHERE attgenerated = '' AND (attislocal OR NOT EXISTS (
  SELECT FROM pg_inherits JOIN pg_attrdef p ON p.adrelid = inhparent
  WHERE inhrelid = r.oid AND pg_get_expr(p.adbin, p.adrelid) = pg_get_expr(d.adbin, d.adrelid)))

UNION ALL
SELECT CASE contype WHEN 'f' THEN 'FOREIGN_KEY' ELSE 'CONSTRAINT' END,
  format('constraint %I on %s', conname, name), 'pg_constraint:' || c.oid || ':0', NULL, conname, address,
  format('ALTER TABLE %s ADD CONSTRAINT %I %s', name, conname, definition),
  format('ALTER TABLE %s DROP CONSTRAINT %I', name, conname), NULL,
  CASE WHEN convalidated THEN format('CONSTRAINT %I %s', conname, definition) END, definition,
  format('ALTER TABLE %s RENAME CONSTRAINT %I TO ', name, conname), NULL
FROM pg_constraint c JOIN relations r ON r.oid = conrelid, pg_get_constraintdef(c.oid, true) AS definition
WHERE contype IN ('p', 'u', 'c', 'f', 'x') AND conislocal AND conparentid = 0

UNION ALL
SELECT 'INDEX', 'index ' || i.name, i.address, i.schema, i.relname, t.address,
  CASE i.relkind WHEN 'I' THEN replace(definition, ' ON ONLY ', ' ON ') ELSE definition END,
  'DROP INDEX ' || i.name, NULL, NULL,
  indisunique || substr(definition, strpos(definition, 'INDEX ') + 6 + length(quote_ident(i.relname))),
  format('ALTER INDEX %s RENAME TO ', i.name), NULL
FROM pg_index JOIN relations i ON i.oid = indexrelid JOIN relations t ON t.oid = indrelid,
  replace(pg_get_indexdef(indexrelid, 0, true), ' USING btree (', ' (') AS definition
WHERE NOT i.relispartition

UNION ALL
SELECT 'FUNCTION', 'function ' || name, address, NULL, proname, NULL, pg_get_functiondef(oid),
  'DROP ROUTINE ' || name, pg_get_functiondef(oid), NULL,
  concat(prokind, pg_get_function_arguments(oid), pg_get_function_result(oid)), NULL, NULL
FROM routines WHERE prokind <> 'a'

UNION ALL
SELECT 'VIEW', 'view ' || name, address, schema, relname, NULL,
  concat('CREATE ', word, ' ', name, ' WITH (' || array_to_string(reloptions, ', ') || ')', E' AS\n',
    rtrim(pg_get_viewdef(oid, true), ';')),
  format('DROP %s %s', word, name), NULL, NULL, NULL, NULL, NULL
FROM relations WHERE relkind IN ('v', 'm')

UNION ALL
SELECT 'ATTACHMENT', format('trigger %I on %s', tgname, name), 'pg_trigger:' || t.oid || ':0', NULL, NULL, address,
  pg_get_triggerdef(t.oid, true), format('DROP TRIGGER %I ON %s', tgname, name), NULL, NULL, NULL, NULL, NULL
FROM pg_trigger t JOIN relations r ON r.oid = tgrelid WHERE NOT tgisinternal AND tgparentid = 0

UNION ALL
SELECT 'ATTACHMENT', format('rule %I on %s', rulename, name), 'pg_rewrite:' || w.oid || ':0', NULL, NULL, address,
  rtrim(pg_get_ruledef(w.oid, true), ';'), format('DROP RULE %I ON %s', rulename, name), NULL, NULL, NULL, NULL, NULL
FROM pg_rewrite w JOIN relations r ON r.oid = ev_class WHERE rulename <> '_RETURN'

UNION ALL
SELECT 'ATTACHMENT', format('policy %I on %s', polname, name), 'pg_policy:' || p.oid || ':0', NULL, NULL, address,
  concat(format('CREATE POLICY %I ON %s', polname, name), CASE WHEN NOT polpermissive THEN ' AS RESTRICTIVE' END,
    ' FOR ' || CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
    ' TO ' || coalesce(
      (SELECT string_agg(quote_ident(rolname), ', ' ORDER BY rolname) FROM pg_roles WHERE oid = ANY (polroles)),
      (SELECT noted_roles FROM querybundle_scratch.policy_roles WHERE noted_policy = p.oid)),
    ' USING (' || pg_get_expr(polqual, polrelid, true) || ')',
    ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid, true) || ')'),
  format('DROP POLICY %I ON %s', polname, name), NULL, NULL, NULL, NULL, NULL
FROM pg_policy p JOIN relations r ON r.oid = polrelid

UNION ALL
SELECT 'ATTACHMENT', format('statistics %I on %s', stxname, name), 'pg_statistic_ext:' || x.oid || ':0', NULL, NULL, address,
  pg_get_statisticsobjdef(x.oid), format('DROP STATISTICS %s.%I', stxnamespace::regnamespace, stxname),
  NULL, NULL, NULL, NULL, NULL
FROM pg_statistic_ext x JOIN relations r ON r.oid = stxrelid

-- All else is compared by its catalog row, less the numbers that differ between databases.
UNION ALL
SELECT 'OPAQUE', pg_describe_object(catalog, oid, 0), catalog || ':' || oid || ':0', NULL, NULL, NULL,
  regexp_replace(content::text, '"\d{5,}"', '', 'g'), NULL, NULL, NULL, NULL, NULL, NULL
FROM (
  SELECT 'pg_proc'::regclass, oid, jsonb_build_array(x, 'from ' || agginitval, 'from ' || aggminitval, proparallel)
    FROM routines JOIN pg_aggregate x ON aggfnoid = oid
  UNION ALL SELECT 'pg_type'::regclass, oid, to_jsonb(x) FROM types LEFT JOIN pg_range x ON rngtypid = oid
    WHERE typtype NOT IN ('e', 'd', 'c')
  UNION ALL SELECT 'pg_class'::regclass, ftrelid, jsonb_build_array(ftoptions, ARRAY(
      SELECT attname || format_type(atttypid, atttypmod) FROM pg_attribute
      WHERE attrelid = ftrelid AND attnum > 0 AND NOT attisdropped ORDER BY attnum)) FROM pg_foreign_table
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_operator x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_opclass x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_opfamily x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_cast x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_collation x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_conversion x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(ARRAY(SELECT maptokentype || mapdict::regdictionary::text
      FROM pg_ts_config_map WHERE mapcfg = x.oid ORDER BY maptokentype, mapseqno))
    FROM pg_ts_config x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_ts_dict x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_ts_parser x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_ts_template x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_language x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_am x WHERE oid >= 16384
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_transform x
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_event_trigger x
  UNION ALL SELECT tableoid, oid, jsonb_build_array(x, ARRAY(
      SELECT pg_describe_object(classid, objid, 0) FROM pg_depend WHERE refclassid = x.tableoid AND refobjid = x.oid ORDER BY 1))
    FROM pg_publication x
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_publication_rel x
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_foreign_data_wrapper x
  UNION ALL SELECT tableoid, oid, to_jsonb(x) FROM pg_foreign_server x
) AS other (catalog, oid, content)
WHERE (catalog, oid) NOT IN (SELECT * FROM borrowed)
) AS part
ORDER BY inline LIKE '% PRIMARY KEY (%' IS NOT TRUE, key COLLATE "C"
