-- What needs what, and whether the dependant is only an inner piece of the other.
SELECT classid::regclass || ':' || objid || ':' || objsubid AS dependant,
  refclassid::regclass || ':' || refobjid || ':' || refobjsubid AS needed,
  deptype IN ('i', 'e', 'P')
    OR (classid = 'pg_constraint'::regclass AND refclassid = 'pg_type'::regclass AND deptype = 'a') AS within
FROM pg_depend
WHERE objid >= 16384 AND refobjid >= 16384
